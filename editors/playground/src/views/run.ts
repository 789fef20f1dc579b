// Running the program on the user's inputs.
import { messageOf } from "../../../vscode/src/errors";
import type { Ask, RunResult } from "../../../vscode/src/protocol";
import type { Connection } from "../connection";
import { capitalized, element, make } from "../dom";
import { withCode } from "../markdown";
import { fill, note, type Subject, type View } from "./view";

const mostValues = 1000;

export class RunView implements View {
  /** By variable. A field keeps its value while the program changes, and an empty one means its placeholder. */
  private readonly fields = new Map<string, HTMLInputElement>();
  private variables: string[] = [];
  private running?: AbortController;
  private readonly outcome = element("outcome");

  constructor(private readonly connection: Connection) {
    element("run-form").addEventListener("submit", (event) => {
      event.preventDefault();
      void this.run();
    });
  }

  async refresh({ ask, signal }: Subject): Promise<void> {
    try {
      await this.showInputs(ask);
      this.outcome.querySelector(".refusal")?.remove();
    } catch (error) {
      if (!signal.aborted) {
        this.outcome.replaceChildren(make("div", { className: "refusal" }, note(messageOf(error))));
      }
    }
  }

  clear(): void {
    this.running?.abort();
    this.outcome.replaceChildren();
  }

  async run(): Promise<void> {
    this.clear();
    const { signal } = (this.running = new AbortController());
    const ask = this.connection.asker(signal);
    await fill(this.outcome, signal, async () => {
      await this.showInputs(ask);
      const values = this.variables.map((name): [string, string] => {
        const { value, placeholder } = this.field(name);
        return [name, (value.trim() || placeholder).replace(/\s*,\s*/g, ",")];
      });
      const input = element("input", "input").value.replaceAll(",", " ");
      return describe(await ask("while/run", { set: Object.fromEntries(values), input }));
    });
  }

  private async showInputs(ask: Ask): Promise<void> {
    const { variables: numbers, reads, arrays = [] } = await ask("while/inputs", {});
    const variables = [...numbers, ...arrays];
    element("input-field").hidden = !reads;
    variables.forEach((name) => (this.field(name).placeholder = arrays.includes(name) ? "1, 2, 3" : "0"));
    // A field that is moved loses the focus.
    if (variables.join() !== this.variables.join()) {
      this.variables = variables;
      const labels = variables.map((name) => make("label", {}, make("code", {}, `${name} =`), this.field(name)));
      element("start-values").replaceChildren(...labels);
    }
  }

  private field(name: string): HTMLInputElement {
    const field = this.fields.get(name) ?? make("input", { autocomplete: "off" });
    this.fields.set(name, field);
    return field;
  }
}

function describe({ state, output, error }: RunResult): Node[] {
  const values = Object.entries(state);
  const cell = (text: string) => make("td", {}, make("code", {}, text));
  const rows = values.slice(0, mostValues).map(([name, value]) => make("tr", {}, cell(name), cell(value)));
  return [
    error === null ? [] : make("p", { className: "note failure" }, ...withCode(capitalized(error))),
    output.length > 0 ? [make("h3", {}, "Output"), make("pre", {}, output.join("\n"))] : [],
    make("h3", {}, error === null ? "Final values" : "Values when it stopped"),
    rows.length > 0 ? make("table", {}, ...rows) : note("No variable has a value."),
    values.length > mostValues ? note(`There are ${values.length - mostValues} more.`) : [],
  ].flat();
}
