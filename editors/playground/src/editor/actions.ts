// The menu of quick fixes and other code actions at the cursor.
import type { EditorView } from "@codemirror/view";
import type { CodeAction } from "vscode-languageserver-protocol";
import { uri } from "../connection";
import { attempt, make } from "../dom";
import { showPopup } from "./popup";
import { offsetsOf, rangeOf } from "./positions";
import { ask } from "./server";

export function showActions(view: EditorView): boolean {
  attempt(async () => {
    const selection = view.state.selection.main;
    const params = { range: rangeOf(view.state.doc, selection), context: { diagnostics: [], triggerKind: 1 } };
    const actions = await ask<CodeAction[]>(view, "textDocument/codeAction", params);
    if (actions) {
      showPopup(view, { pos: selection.from, create: () => ({ dom: menuOf(view, actions) }) });
      // It can take the focus once it has been placed.
      requestAnimationFrame(() =>
        view.dom.querySelector<HTMLElement>(".actions button")?.focus({ preventScroll: true }),
      );
    }
  });
  return true;
}

function menuOf(view: EditorView, actions: CodeAction[]): HTMLElement {
  const item = (title: string, action?: CodeAction) => {
    const onclick = () => {
      view.focus();
      attempt(() => action && apply(view, action));
    };
    return make("button", { role: "menuitem", className: action ? "" : "none", onclick }, title);
  };
  const items = (isForFile: boolean) =>
    actions
      .filter(({ kind = "" }) => kind.startsWith("source") === isForFile)
      .map((action) => item(action.title, action));
  const [here, forFile] = [items(false), items(true)];
  if (here.length === 0) {
    here.push(item("No quick fix here"));
  }
  const all = [...here, ...forFile];
  const line = forFile.length > 0 ? [make("hr", {})] : [];
  const menu = make("div", { className: "actions", role: "menu", tabIndex: -1 }, ...here, ...line, ...forFile);
  menu.addEventListener("keydown", (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (move) {
      event.preventDefault();
      all.at((all.findIndex((button) => button === event.target) + move) % all.length)?.focus();
    } else if (event.key === "Escape") {
      view.focus();
    }
  });
  // Safari would take the focus away from the menu before the click arrives.
  menu.addEventListener("mousedown", (event) => event.preventDefault());
  menu.addEventListener("focusout", ({ relatedTarget }) => {
    if (!menu.contains(relatedTarget as Node | null)) {
      // This may come in the middle of an update.
      queueMicrotask(() => menu.isConnected && showPopup(view, null));
    }
  });
  return menu;
}

async function apply(view: EditorView, action: CodeAction): Promise<void> {
  const resolved = action.edit ? action : await ask<CodeAction>(view, "codeAction/resolve", action);
  const edits = resolved?.edit?.changes?.[uri] ?? [];
  const changes = edits.map(({ range, newText }) => ({ ...offsetsOf(view.state.doc, range), insert: newText }));
  view.dispatch({ changes, userEvent: "rewrite" });
}
