// The flow-graph panel, which the extension and the playground share. Its markup is controls.html.
// Text from the program is only ever set as text, never as HTML.
import {
  type Analysis,
  type FromPanel,
  type Iteration,
  orders,
  strategies,
  type ToPanel,
  type View,
} from "../messages";
import { Canvas } from "./canvas";
import { derivation } from "./equations";

export interface Saved {
  view: View;
  zoom?: number;
}

export interface Host {
  send(message: FromPanel): void;
  save?(saved: Saved): void;
}

const element = (id: string) => document.getElementById(id) as HTMLElement;

export class Panel {
  private readonly analysis = element("analysis") as HTMLSelectElement;
  private readonly strategy = element("strategy") as HTMLSelectElement;
  private readonly order = element("order") as HTMLSelectElement;
  private readonly fixpoint = element("fixpoint") as HTMLSelectElement;
  private readonly stepping = element("stepping") as HTMLInputElement;
  private readonly basicBlocks = element("basic-blocks") as HTMLInputElement;
  private readonly canvas: Canvas;
  private step = 0;
  private steps = 0;

  /** The panel's keys work while the focus is inside `root`. */
  constructor(
    private readonly root: HTMLElement,
    private readonly host: Host,
  ) {
    this.canvas = new Canvas(element("canvas"), {
      select: (label) => host.send({ type: "select", label }),
      scale: (scale) => {
        element("zoom-fit").textContent = `${Math.round(scale * 100)}%`;
        this.save();
      },
    });
    this.strategy.append(...Object.entries(strategies).map(([name, title]) => new Option(title, name)));
    this.order.append(...Object.entries(orders).map(([name, title]) => new Option(title, name)));
    for (const control of [this.analysis, this.stepping, this.basicBlocks, this.strategy, this.order, this.fixpoint]) {
      control.addEventListener("change", () => this.changed(control));
    }
    this.bindButtons();
  }

  get view(): View {
    const { step, strategy, order, fixpoint } = this;
    const solver = { step, strategy: strategy.value, order: order.value, fixpoint: fixpoint.value || undefined };
    return {
      analysis: this.analysis.value || undefined,
      basicBlocks: this.basicBlocks.checked,
      stepping: this.stepping.checked ? solver : undefined,
    };
  }

  /** Sets the controls, and asks for the picture. */
  restore({ view: { analysis = "", basicBlocks = false, stepping }, zoom }: Saved): void {
    if (![...this.analysis.options].some(({ value }) => value === analysis)) {
      this.analysis.append(new Option(analysis, analysis));
    }
    this.analysis.value = analysis;
    this.basicBlocks.checked = basicBlocks;
    this.stepping.checked = stepping !== undefined;
    if (stepping) {
      this.step = stepping.step;
      this.strategy.value = stepping.strategy;
      this.order.value = stepping.order;
      this.fixpoint.value = stepping.fixpoint ?? "";
    }
    this.canvas.zoom = zoom;
    this.requestView();
  }

  receive(message: ToPanel): void {
    switch (message.type) {
      case "analyses":
        this.showAnalyses(message.analyses);
        break;
      case "graph":
        showNotice(noticeOf(message));
        this.root.classList.toggle("exercise", message.exercise === true);
        element("solver").hidden = !message.iteration;
        if (message.iteration) {
          this.showIteration(message.iteration);
        }
        this.canvas.show(message.svg);
        break;
      case "problem":
        showNotice(message.message);
        element("solver").hidden = true;
        this.canvas.clear();
        break;
      case "cursor":
        this.canvas.markCursor(message.label);
    }
  }

  private bindButtons(): void {
    const actions: [id: string, key: string, action: () => void][] = [
      ["first", "Home", () => this.goTo(0)],
      ["back", "ArrowLeft", () => this.goTo(this.step - 1)],
      ["forward", "ArrowRight", () => this.goTo(this.step + 1)],
      ["last", "End", () => this.goTo(this.steps)],
      ["zoom-in", "+", () => this.canvas.zoomBy(1.25)],
      ["zoom-out", "-", () => this.canvas.zoomBy(0.8)],
      ["zoom-fit", "0", () => this.canvas.fit()],
    ];
    for (const [id, key, action] of actions) {
      element(id).addEventListener("click", action);
      this.root.addEventListener("keydown", (event) => {
        const plain = !(event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement);
        if (event.key === key && plain && element(id).offsetParent) {
          event.preventDefault();
          action();
        }
      });
    }
  }

  private changed(control: HTMLElement): void {
    const { analysis, stepping, basicBlocks } = this;
    // The solver needs an analysis, and visits single blocks.
    if (control === stepping) {
      analysis.selectedIndex ||= Math.min(1, analysis.length - 1);
      basicBlocks.checked = false;
    }
    stepping.checked &&= analysis.value !== "" && !basicBlocks.checked;
    this.step = 0;
    this.requestView();
  }

  private save(): void {
    this.host.save?.({ view: this.view, zoom: this.canvas.zoom });
  }

  private requestView(): void {
    this.save();
    this.host.send({ type: "view", view: this.view });
  }

  private goTo(wanted: number): void {
    if (this.stepping.checked) {
      this.step = Math.max(0, Math.min(this.steps, wanted));
      this.requestView();
    }
  }

  /** The chosen analysis stays chosen while it is missing, as it is when its definition is half typed. */
  private showAnalyses(analyses: Analysis[]): void {
    const chosen = this.analysis.selectedOptions[0];
    const options = [new Option("No analysis", ""), ...analyses.map(({ name, title }) => new Option(title, name))];
    if (chosen && !options.some(({ value }) => value === chosen.value)) {
      options.push(new Option(chosen.text, chosen.value));
    }
    // An open menu would close.
    const entries = (all: Iterable<HTMLOptionElement>) =>
      JSON.stringify([...all].map(({ value, text }) => [value, text]));
    if (entries(options) !== entries(this.analysis.options)) {
      this.analysis.replaceChildren(...options);
      this.analysis.value = chosen?.value ?? "";
    }
  }

  private showIteration(iteration: Iteration): void {
    this.steps = iteration.steps;
    this.step = Math.min(this.step, this.steps);
    element("step").textContent = `Step ${iteration.step} of ${this.steps}`;
    const [summary = "", ...equations] = iteration.description.split("\n");
    element("description").textContent = summary;
    element("equations").replaceChildren(...equations.map(derivation));
    element("worklist-row").hidden = iteration.worklist === null;
    showLabels("worklist", iteration.worklist ?? [], "empty");
    showLabels("changed", iteration.changed, "nothing");
    // Not `disabled`, which would take the focus, and with it the arrow keys, from the button just pressed.
    element("first").ariaDisabled = element("back").ariaDisabled = String(iteration.step === 0);
    element("last").ariaDisabled = element("forward").ariaDisabled = String(iteration.step === this.steps);
  }
}

function showLabels(id: string, labels: string[], whenEmpty: string): void {
  const shown = 30;
  const chips = labels
    .slice(0, shown)
    .map((label) => Object.assign(document.createElement("code"), { textContent: label }));
  const rest = labels.length > shown ? ` and ${labels.length - shown} more` : "";
  element(id).replaceChildren(...chips, labels.length > 0 ? rest : whenEmpty);
}

function noticeOf({ exercise, refusal, partial }: Extract<ToPanel, { type: "graph" }>): string {
  if (exercise) {
    return "This is an exercise, so the graph shows no facts. Write your answers into the program.";
  }
  return refusal ?? (partial ? "The program is too large to draw whole. This is the part around the cursor." : "");
}

function showNotice(text: string): void {
  element("notice").textContent = text.charAt(0).toUpperCase() + text.slice(1);
  element("notice").hidden = !text;
}
