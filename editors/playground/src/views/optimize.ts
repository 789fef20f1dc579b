// The optimized program, as a difference that can be applied.
import { diffLines } from "diff";
import { element, make, onClick } from "../dom";
import type { Editor } from "../editor/editor";
import { fill, note, type Subject, type View } from "./view";

const comparingMilliseconds = 200;

export class OptimizeView implements View {
  private offer?: { before: string; after: string };

  constructor(private readonly editor: Editor) {
    onClick("apply", () => {
      if (this.offer?.before === editor.text) {
        editor.replace(this.offer.after);
        editor.view.focus();
      }
    });
  }

  async refresh({ ask, signal }: Subject): Promise<void> {
    const before = this.editor.text;
    this.offer = undefined;
    element("apply").hidden = true;
    await fill(element("optimized"), signal, async () => {
      const { text: after, summary } = await ask("while/optimize", {});
      if (after === before || signal.aborted) {
        return [note("There is nothing to optimize.")];
      }
      this.offer = { before, after };
      element("apply").hidden = false;
      const passes = summary.trim().split("\n");
      return [difference(before, after), make("ul", {}, ...passes.map((pass) => make("li", {}, pass)))];
    });
  }
}

function difference(before: string, after: string): HTMLElement {
  const parts = diffLines(before, after, { timeout: comparingMilliseconds, ignoreNewlineAtEof: true });
  const lines = (parts ?? [{ value: after, added: false, removed: false }]).map(({ value, added, removed }) => {
    const marked = value.replace(/\n$/, "").replace(/^/gm, added ? "+ " : removed ? "− " : "  ");
    return make(added ? "ins" : removed ? "del" : "span", {}, marked);
  });
  return make("pre", { className: "difference" }, ...lines);
}
