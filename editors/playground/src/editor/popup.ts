// What a command has opened at the cursor: an explanation or a menu. There is one at a time.
import { StateEffect, StateField } from "@codemirror/state";
import { closeHoverTooltips, type EditorView, showTooltip, type Tooltip } from "@codemirror/view";

const setPopup = StateEffect.define<Tooltip | null>();

export const popup = StateField.define<Tooltip | null>({
  create: () => null,
  update(old, { effects, docChanged, selection, startState }) {
    const effect = effects.find((effect) => effect.is(setPopup));
    const hasMoved = docChanged || selection?.eq(startState.selection) === false;
    return effect ? effect.value : hasMoved ? null : old;
  },
  provide: (field) => showTooltip.from(field),
});

/** With null, it only closes what is open. */
export function showPopup(view: EditorView, tooltip: Tooltip | null): void {
  view.dispatch({ effects: [setPopup.of(tooltip), closeHoverTooltips], scrollIntoView: tooltip !== null });
}
