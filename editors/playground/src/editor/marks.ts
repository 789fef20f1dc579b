// Colours and inlay hints, from the server, for the lines in view. Until it answers, the old ones move with the text.
import { type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate, WidgetType } from "@codemirror/view";
import type { InlayHint, SemanticTokens } from "vscode-languageserver-protocol";
import { coalesce } from "../../../vscode/src/coalesce";
import { make } from "../dom";
import { offsetOf, rangeOf } from "./positions";
import { ask, serverFacet } from "./server";

class Hint extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.text === this.text;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    return make("span", { className: this.text.includes("✓") ? "hint right" : "hint" }, this.text);
  }
}

const setMarks = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setMarks))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const fetcher = ViewPlugin.define((view) => {
  // A request that fails is told of elsewhere, or was overtaken by an edit.
  const refresh = coalesce(() => fetchMarks(view).catch(() => undefined));
  refresh();
  return {
    refresh,
    update({ docChanged, viewportMoved }: ViewUpdate) {
      if (docChanged || viewportMoved) {
        refresh();
      }
    },
  };
});

export const coloursAndHints = [marks, fetcher];

export function refreshMarks(view: EditorView): void {
  view.plugin(fetcher)?.refresh();
}

async function fetchMarks(view: EditorView): Promise<void> {
  const { doc } = view.state;
  const range = rangeOf(doc, view.viewport);
  const [tokens, hints] = await Promise.all([
    ask<SemanticTokens>(view, "textDocument/semanticTokens/range", { range }),
    ask<InlayHint[]>(view, "textDocument/inlayHint", { range }),
  ]);
  if (view.state.doc === doc) {
    const types = view.state.facet(serverFacet)?.client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes;
    const all = [...colours(doc, tokens?.data ?? [], types ?? []), ...(hints ?? []).map((hint) => widget(doc, hint))];
    view.dispatch({ effects: setMarks.of(Decoration.set(all, true)) });
  }
}

/** A token is five numbers, and its place is relative to the one before. */
function colours(doc: Text, data: number[], types: string[]): Range<Decoration>[] {
  const decorations = types.map((type) => Decoration.mark({ class: `token-${type}` }));
  const ranges = [];
  let [line, character] = [0, 0];
  for (let index = 0; index < data.length; index += 5) {
    const [down = 0, right = 0, length = 0, type = 0] = data.slice(index, index + 4);
    line += down;
    character = down === 0 ? character + right : right;
    const from = offsetOf(doc, { line, character });
    const decoration = decorations[type];
    if (decoration && length > 0) {
      ranges.push(decoration.range(from, from + length));
    }
  }
  return ranges;
}

function widget(doc: Text, { position, label, paddingLeft, paddingRight }: InlayHint): Range<Decoration> {
  const words = typeof label === "string" ? label : label.map(({ value }) => value).join("");
  const text = (paddingLeft ? " " : "") + words + (paddingRight ? " " : "");
  // The cursor stays with the code: inside the brackets of a label that is not written.
  const side = words === "[" ? -1 : 1;
  return Decoration.widget({ widget: new Hint(text), side }).range(offsetOf(doc, position));
}
