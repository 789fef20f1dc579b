// The flow graph, in the extension's panel.
import { blockAt, draw, type Drawing, rangeOf } from "../../../vscode/src/drawing";
import { Panel } from "../../../vscode/src/panel/panel";
import { element } from "../dom";
import type { Editor } from "../editor/editor";
import type { Subject, View } from "./view";

export class GraphView implements View {
  readonly panel: Panel;
  private drawing?: Drawing;

  constructor(
    private readonly editor: Editor,
    changed: () => void,
  ) {
    // The tables and the working show the same analysis.
    element("analysis-place").replaceWith(element("analysis"));
    this.panel = new Panel(element("graph"), {
      send: (message) => {
        const range = message.type === "select" && rangeOf(this.drawing, message.label);
        if (range) {
          editor.select(range);
        } else {
          changed();
        }
      },
    });
  }

  async refresh({ ask, signal }: Subject): Promise<void> {
    const drawing = await draw(ask, this.panel.view, this.editor.cursor);
    if (!signal.aborted) {
      this.drawing = drawing;
      drawing.messages.forEach((message) => this.panel.receive(message));
      this.markCursor();
    }
  }

  /** Gives false if the cursor may have left the part that is drawn. */
  markCursor(): boolean {
    const label = blockAt(this.drawing, this.editor.cursor);
    this.panel.receive({ type: "cursor", label });
    return label !== undefined || !this.drawing?.partial;
  }

  /** As SVG, it is the picture in view. LaTeX has the solution also while the solver is under way. */
  async export({ ask }: Subject, format: "svg" | "latex"): Promise<string> {
    const { analysis, basicBlocks, stepping } = this.panel.view;
    const position = this.editor.cursor;
    if (format === "svg" && analysis && stepping) {
      return (await ask("while/iterations", { analysis, position, ...stepping })).text;
    }
    const layout = format === "svg" ? {} : { format: "tikz", standalone: true };
    return (await ask("while/graph", { analysis, basicBlocks, position, ...layout })).text;
  }
}
