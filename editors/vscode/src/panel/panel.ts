// The flow-graph panel's controls. Text from the program is only ever set as text, never as HTML.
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

/** VS Code unloads a hidden panel, and hands this back when it is shown again. */
interface Saved {
  view: View;
  zoom?: number;
}

const host = acquireVsCodeApi<Saved>();
const saved = host.getState();

const element = (id: string) => document.getElementById(id) as HTMLElement;
const button = (id: string) => element(id) as HTMLButtonElement;
const select = (id: string) => element(id) as HTMLSelectElement;
const analysis = select("analysis");
const strategy = select("strategy");
const order = select("order");
const fixpoint = select("fixpoint");
const stepping = element("stepping") as HTMLInputElement;
const basicBlocks = element("basic-blocks") as HTMLInputElement;

let step = saved?.view.stepping?.step ?? 0;
let steps = 0;

const canvas: Canvas = new Canvas(element("canvas"), saved?.zoom, {
  select: (label) => send({ type: "select", label }),
  scale: (scale) => {
    element("zoom-fit").textContent = `${Math.round(scale * 100)}%`;
    save();
  },
});

function send(message: FromPanel): void {
  host.postMessage(message);
}

function view(): View {
  const solver = { step, strategy: strategy.value, order: order.value, fixpoint: fixpoint.value || undefined };
  return {
    analysis: analysis.value || undefined,
    basicBlocks: basicBlocks.checked,
    stepping: stepping.checked ? solver : undefined,
  };
}

function save(): void {
  host.setState({ view: view(), zoom: canvas.zoom });
}

function requestView(): void {
  save();
  send({ type: "view", view: view() });
}

function goTo(wanted: number): void {
  if (stepping.checked) {
    step = Math.max(0, Math.min(steps, wanted));
    requestView();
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

/** The chosen analysis stays chosen while it is missing, as it is when its definition is half typed. */
function showAnalyses(analyses: Analysis[]): void {
  const chosen = analysis.selectedOptions[0];
  const options = [new Option("No analysis", ""), ...analyses.map(({ name, title }) => new Option(title, name))];
  if (chosen && !options.some(({ value }) => value === chosen.value)) {
    options.push(new Option(chosen.text, chosen.value));
  }
  // An open menu would close.
  const entries = (all: Iterable<HTMLOptionElement>) =>
    JSON.stringify([...all].map(({ value, text }) => [value, text]));
  if (entries(options) !== entries(analysis.options)) {
    analysis.replaceChildren(...options);
    analysis.value = chosen?.value ?? "";
  }
}

function showIteration(iteration: Iteration): void {
  steps = iteration.steps;
  step = Math.min(step, steps);
  element("step").textContent = `Step ${iteration.step} of ${steps}`;
  const [summary = "", ...equations] = iteration.description.split("\n");
  element("description").textContent = summary;
  element("equations").textContent = equations.join("\n");
  element("worklist-row").hidden = iteration.worklist === null;
  showLabels("worklist", iteration.worklist ?? [], "empty");
  showLabels("changed", iteration.changed, "nothing");
  // Not `disabled`, which would take the focus, and with it the arrow keys, from the button just pressed.
  button("first").ariaDisabled = button("back").ariaDisabled = String(iteration.step === 0);
  button("last").ariaDisabled = button("forward").ariaDisabled = String(iteration.step === steps);
}

function showNotice(text: string): void {
  element("notice").textContent = text.charAt(0).toUpperCase() + text.slice(1);
  element("notice").hidden = !text;
}

window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => {
  switch (data.type) {
    case "analyses":
      showAnalyses(data.analyses);
      break;
    case "graph":
      showNotice(
        data.refusal ??
          (data.partial ? "The program is too large to draw whole. This is the part around the cursor." : ""),
      );
      element("solver").hidden = !data.iteration;
      if (data.iteration) {
        showIteration(data.iteration);
      }
      canvas.show(data.svg);
      break;
    case "problem":
      showNotice(data.message);
      element("solver").hidden = true;
      canvas.clear();
      break;
    case "cursor":
      canvas.markCursor(data.label);
  }
});

const actions: [id: string, key: string, action: () => void][] = [
  ["first", "Home", () => goTo(0)],
  ["back", "ArrowLeft", () => goTo(step - 1)],
  ["forward", "ArrowRight", () => goTo(step + 1)],
  ["last", "End", () => goTo(steps)],
  ["zoom-in", "+", () => canvas.zoomBy(1.25)],
  ["zoom-out", "-", () => canvas.zoomBy(0.8)],
  ["zoom-fit", "0", () => canvas.fit()],
];
for (const [id, key, action] of actions) {
  button(id).addEventListener("click", action);
  window.addEventListener("keydown", (event) => {
    const plain = !(event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement);
    if (event.key === key && plain && button(id).checkVisibility()) {
      event.preventDefault();
      action();
    }
  });
}

for (const control of [analysis, stepping, basicBlocks, strategy, order, fixpoint]) {
  control.addEventListener("change", () => {
    // The solver needs an analysis, and visits single blocks.
    if (control === stepping) {
      analysis.selectedIndex ||= Math.min(1, analysis.length - 1);
      basicBlocks.checked = false;
    }
    stepping.checked &&= analysis.value !== "" && !basicBlocks.checked;
    step = 0;
    requestView();
  });
}

strategy.append(...Object.entries(strategies).map(([name, title]) => new Option(title, name)));
order.append(...Object.entries(orders).map(([name, title]) => new Option(title, name)));
basicBlocks.checked = saved?.view.basicBlocks ?? false;
if (saved?.view.analysis) {
  analysis.append(new Option(saved.view.analysis, saved.view.analysis, false, true));
}
if (saved?.view.stepping) {
  stepping.checked = true;
  strategy.value = saved.view.stepping.strategy;
  order.value = saved.view.stepping.order;
  fixpoint.value = saved.view.stepping.fixpoint ?? "";
}
requestView();
