// Tab indents, and yet the keyboard is never trapped in the editor.
import { type Extension, Prec } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { showPopup } from "./popup";

/** Any other key ends this time sooner. */
const untilAnotherKey = 60_000;

export function leaving(): Extension {
  let hasJustCome = false;
  return [
    EditorView.domEventObservers({
      focus: () => (hasJustCome = true),
      // Who tabs through the page passes through the editor too.
      keyup(event, view) {
        if (event.key === "Tab" && hasJustCome) {
          view.setTabFocusMode(untilAnotherKey);
        }
      },
      mousedown: (_, view) => view.setTabFocusMode(false),
    }),
    Prec.highest(
      EditorView.domEventHandlers({
        keydown(event, view) {
          hasJustCome = false;
          if (event.key === "Escape") {
            view.setTabFocusMode(untilAnotherKey);
            showPopup(view, null);
          }
        },
      }),
    ),
  ];
}
