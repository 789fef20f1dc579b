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
        // Most keys only move the findings, which the editor has already done.
        if (fingerprint(all) !== fingerprint(shownIn(view))) {
          view.dispatch(setDiagnostics(view.state, all));
        }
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

/** Each is where the edits since have moved it. */
function shownIn(view: EditorView): Diagnostic[] {
  const all: Diagnostic[] = [];
  forEachDiagnostic(view.state, (diagnostic, from, to) => all.push({ ...diagnostic, from, to }));
  return all;
}

function fingerprint(diagnostics: Diagnostic[]): string {
  return JSON.stringify(
    diagnostics.map(({ from, to, severity, message }) => [from, to, severity, message].join()).sort(),
  );
}

/** Errors come first. */
function inOrder(view: EditorView): Diagnostic[] {
  return shownIn(view).sort((one, other) => Number(other.severity === "error") - Number(one.severity === "error"));
}

let listed = "";

export function listFindings(view: EditorView): void {
  const all = inOrder(view).slice(0, mostListed + 1);
  const entries = all.map(({ from, severity, message }) => ({
    line: view.state.doc.lineAt(from).number,
    severity,
    message,
  }));
  if (JSON.stringify(entries) === listed) {
    return;
  }
  listed = JSON.stringify(entries);
  const rows = entries.slice(0, mostListed).map(({ line, severity, message }, index) => {
    const go = (wantsFixes: boolean) => () => goTo(view, inOrder(view)[index]?.from ?? 0, wantsFixes);
    const place = make("span", { className: "line", title: severity }, `Line ${line}`);
    const finding = make(
      "button",
      { className: "finding", onclick: go(false) },
      place,
      make("span", {}, ...withCode(message)),
    );
    return make("li", { className: severity }, finding, make("button", { onclick: go(true) }, "Fix…"));
  });
  if (all.length > mostListed) {
    rows.push(make("li", {}, "There are more. F8 goes to the next."));
  }
  element("findings").replaceChildren(...rows);
}

function goTo(view: EditorView, offset: number, wantsFixes: boolean): void {
  view.dispatch({ selection: { anchor: offset }, scrollIntoView: true });
  view.focus();
  if (wantsFixes) {
    showActions(view);
  }
}
