// Hovers, for the mouse and for the cursor. The client's own would parse HTML.
import { closeHoverTooltips, type EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import type { MarkupContent, Range } from "vscode-languageserver-protocol";
import { make } from "../dom";
import { markdown } from "../markdown";
import { showPopup } from "./popup";
import { offsetOf, offsetsOf, positionOf } from "./positions";
import { ask } from "./server";

async function hoverAt(view: EditorView, offset: number): Promise<Tooltip | null> {
  const position = positionOf(view.state.doc, offset);
  const asking = ask<{ contents: MarkupContent; range?: Range }>(view, "textDocument/hover", { position });
  const hover = await asking.catch(() => undefined);
  if (!hover) {
    return null;
  }
  const { from, to } = hover.range ? offsetsOf(view.state.doc, hover.range) : { from: offset, to: offset };
  const content = () => markdown(hover.contents.value, (address) => follow(view, address));
  return {
    pos: from,
    end: to,
    create: () => ({ dom: make("div", { className: "hover", role: "status" }, content()) }),
  };
}

/** A label links to its block. No link leaves the page. */
function follow(view: EditorView, address: string): void {
  const [, line, column] = /#L(\d+),(\d+)$/.exec(address) ?? [];
  if (line && column) {
    const anchor = offsetOf(view.state.doc, { line: Number(line) - 1, character: Number(column) - 1 });
    view.dispatch({ selection: { anchor }, scrollIntoView: true, effects: closeHoverTooltips });
    view.focus();
  }
}

export const hovers = hoverTooltip(
  // The mouse may be on the character before the offset.
  (view, offset, side) => hoverAt(view, side < 0 ? Math.max(0, offset - 1) : offset),
  { hideOnChange: true },
);

export function explain(view: EditorView): boolean {
  const { doc, selection } = view.state;
  const advice = make(
    "div",
    { className: "hover", role: "status" },
    make("p", {}, "There is nothing to explain here. Put the cursor in a block."),
  );
  void hoverAt(view, selection.main.from).then((hover) => {
    if (view.state.doc === doc) {
      showPopup(view, hover ?? { pos: selection.main.from, create: () => ({ dom: advice }) });
    }
  });
  return true;
}
