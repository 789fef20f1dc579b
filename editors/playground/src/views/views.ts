// The tabs beside the editor. Only the one in view is kept up to date.
import type { Connection } from "../connection";
import { element } from "../dom";
import type { Editor } from "../editor/editor";
import type { Program } from "../shelf";
import { GraphView } from "./graph";
import { OptimizeView } from "./optimize";
import { TableView, WorkingView } from "./reports";
import { RunView } from "./run";
import type { Subject, View } from "./view";

const names = ["graph", "table", "working", "optimize", "run"] as const;
type Name = (typeof names)[number];

/** The editor comes first: a tab waits for a pause in the typing, and for a longer one the more it holds up a key. */
const typingPause = { least: 120, most: 800, timesItsCost: 10 };

export class Views {
  private readonly views: Record<Name, View> & { graph: GraphView; run: RunView };
  private name: Name = "graph";
  private timer?: number;
  private pause = typingPause.least;
  private refreshing = new AbortController();

  constructor(
    private readonly connection: Connection,
    editor: Editor,
    private readonly onChoice: () => void,
  ) {
    const changed = () => {
      this.refresh();
      onChoice();
    };
    this.views = {
      graph: new GraphView(editor, changed),
      table: new TableView(),
      working: new WorkingView(changed),
      optimize: new OptimizeView(editor),
      run: new RunView(connection),
    };
    names.forEach((name, index) => {
      const tab = element(`${name}-tab`);
      tab.addEventListener("click", () => this.show(name));
      tab.addEventListener("keydown", ({ key }) => {
        const move = { ArrowRight: 1, ArrowLeft: -1 }[key];
        const next = move && names.at((index + move) % names.length);
        if (next) {
          this.show(next);
          element(`${next}-tab`).focus();
        }
      });
    });
  }

  get chosen(): Pick<Program, "analysis" | "view"> {
    return { analysis: this.views.graph.panel.view.analysis, view: this.name };
  }

  choose({ analysis, view }: Program): void {
    this.views.graph.panel.restore({ view: { analysis } });
    this.views.run.clear();
    this.show(names.find((name) => name === view) ?? "graph");
  }

  edited(): void {
    this.refresh(this.pause);
  }

  moved(): void {
    if (this.name === "graph" && !this.views.graph.markCursor()) {
      this.refresh(typingPause.least);
    }
  }

  refresh(delay = 0): void {
    this.refreshing.abort();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.fill(), delay);
  }

  run(): void {
    this.show("run");
    void this.views.run.run();
  }

  async export(format: "svg" | "latex"): Promise<{ ending: string; text: string }> {
    const subject = this.subject(new AbortController().signal);
    const ending = `${subject.analysis ? `-${subject.analysis}` : ""}-${this.name}.${format === "svg" ? "svg" : "tex"}`;
    return { ending, text: (await this.views[this.name].export?.(subject, format)) ?? "" };
  }

  private show(chosen: Name): void {
    this.name = chosen;
    for (const name of names) {
      element(name).hidden = name !== chosen;
      element(`${name}-tab`).ariaSelected = String(name === chosen);
      element(`${name}-tab`).tabIndex = name === chosen ? 0 : -1;
    }
    element("results").dataset.view = chosen;
    this.refresh();
    this.onChoice();
  }

  private subject(signal: AbortSignal): Subject {
    return { analysis: this.chosen.analysis, ask: this.connection.asker(signal), signal };
  }

  private async fill(): Promise<void> {
    this.refreshing = new AbortController();
    const subject = this.subject(this.refreshing.signal);
    const view = this.views[this.name];
    const start = performance.now();
    // If this fails, so does the view's own request, which says why.
    const analyses = await subject.ask("while/analyses", {}).catch(() => undefined);
    if (analyses) {
      this.views.graph.panel.receive({ type: "analyses", analyses });
    }
    await view.refresh(subject, analyses ?? []);
    if (!subject.signal.aborted) {
      const { least, most, timesItsCost } = typingPause;
      this.pause = Math.min(most, Math.max(least, timesItsCost * (performance.now() - start)));
    }
  }
}
