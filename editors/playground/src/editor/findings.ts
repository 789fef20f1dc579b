// Findings, underlined in the text and listed below it.
import { type Diagnostic, forEachDiagnostic, setDiagnostics } from "@codemirror/lint";
import type { LSPClientExtension } from "@codemirror/lsp-client";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";
import { element, make } from "../dom";
import { withCode } from "../markdown";
import { showActions } from "./actions";
import { offsetsOf } from "./positions";

const severities = ["error", "warning", "info", "hint"] as const;
const mostListed = 20;

export const findings: LSPClientExtension = {
  notificationHandlers: {
    "textDocument/publishDiagnostics": (client, { uri, version, diagnostics }: lsp.PublishDiagnosticsParams) => {
      const file = client.workspace.getFile(uri);
      const view = file?.getView();
      // Newer ones are on their way.
      if (view && (version === undefined || version === file?.version)) {
        const all = diagnostics.map((diagnostic) => convert(view.state.doc, diagnostic));
        view.dispatch(setDiagnostics(view.state, all));
        listFindings(view);
      }
      return true;
    },
  },
};

function convert(doc: Text, { range, severity = 1, message, tags }: lsp.Diagnostic): Diagnostic {
  const text = typeof message === "string" ? message : message.value;
  return {
    ...offsetsOf(doc, range),
    severity: severities[severity - 1] ?? "error",
    message: text,
    markClass: tags?.includes(1) ? "unnecessary" : undefined,
    renderMessage: () => make("span", {}, ...withCode(text)),
    actions: [{ name: "Fix…", apply: (view, from) => goTo(view, from, true) }],
  };
}

export function listFindings(view: EditorView): void {
  const all: Diagnostic[] = [];
  forEachDiagnostic(view.state, (diagnostic) => all.push(diagnostic));
  all.sort((one, other) => Number(other.severity === "error") - Number(one.severity === "error"));
  const rows = all.slice(0, mostListed).map(({ from, severity, message }) => {
    const line = make("span", { className: "line", title: severity }, `Line ${view.state.doc.lineAt(from).number}`);
    const text = make("span", {}, ...withCode(message));
    const finding = make("button", { className: "finding", onclick: () => goTo(view, from, false) }, line, text);
    return make(
      "li",
      { className: severity },
      finding,
      make("button", { onclick: () => goTo(view, from, true) }, "Fix…"),
    );
  });
  if (all.length > mostListed) {
    rows.push(make("li", {}, "There are more. F8 goes to the next."));
  }
  element("findings").replaceChildren(...rows);
}

function goTo(view: EditorView, offset: number, wantsFixes: boolean): void {
  view.dispatch({ selection: { anchor: Math.min(offset, view.state.doc.length) }, scrollIntoView: true });
  view.focus();
  if (wantsFixes) {
    showActions(view);
  }
}
