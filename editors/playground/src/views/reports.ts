// The table and the working of an analysis.
import { type Analysis, orders, strategies } from "../../../vscode/src/messages";
import { titleOf, usualSections } from "../../../vscode/src/sections";
import { element, setChoices } from "../dom";
import { markdown } from "../markdown";
import { fill, note, type Subject, type View } from "./view";

/** More would hold up the typing. */
const mostCharacters = 100_000;

abstract class Report implements View {
  constructor(private readonly place: HTMLElement) {}

  protected abstract fetch(subject: Subject, layout: { format: string; standalone?: boolean }): Promise<string>;

  refresh(subject: Subject): Promise<void> {
    return fill(this.place, subject.signal, async () => {
      const text = await this.fetch(subject, { format: "markdown" });
      if (text.length <= mostCharacters) {
        return [markdown(text)];
      }
      const start = text.slice(0, text.lastIndexOf("\n", mostCharacters) + 1);
      return [note("This is too long to show whole. The LaTeX has all of it."), markdown(start)];
    });
  }

  export(subject: Subject): Promise<string> {
    return this.fetch(subject, { format: "latex", standalone: true });
  }
}

export class TableView extends Report {
  constructor() {
    super(element("table-text"));
  }

  protected async fetch({ ask, analysis }: Subject, layout: object): Promise<string> {
    return (await ask("while/table", { analyses: analysis ? [analysis] : undefined, ...layout })).text;
  }
}

export class WorkingView extends Report {
  private readonly sections = element("sections", "select");
  private readonly strategy = element("working-strategy", "select");
  private readonly order = element("working-order", "select");

  /** The one that is chosen, or else the first. */
  private analysis = "";

  constructor(changed: () => void) {
    super(element("working-text"));
    setChoices(this.strategy, Object.entries(strategies));
    setChoices(this.order, Object.entries(orders));
    this.strategy.value = "round-robin";
    [this.sections, this.strategy, this.order].forEach((control) => control.addEventListener("change", changed));
  }

  override refresh(subject: Subject, analyses: Analysis[] = []): Promise<void> {
    this.analysis = subject.analysis ?? analyses[0]?.name ?? "";
    const sections = analyses.find(({ name }) => name === this.analysis)?.sections ?? usualSections;
    const choices = [usualSections.filter((name) => sections.includes(name)), ...sections.map((name) => [name])];
    setChoices(
      this.sections,
      choices.map((names) => [names.join(), titleOf(names)]),
    );
    this.strategy.hidden = this.order.hidden = !this.sections.value.includes("iterations");
    return super.refresh(subject);
  }

  protected async fetch(subject: Subject, layout: object): Promise<string> {
    const working = { show: this.sections.value.split(","), strategy: this.strategy.value, order: this.order.value };
    return (await subject.ask("while/explain", { analysis: this.analysis, ...working, ...layout })).text;
  }
}
