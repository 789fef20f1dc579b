import * as path from "node:path";
import * as vscode from "vscode";

export function nameOf(document: vscode.TextDocument): string {
  return path.posix.basename(document.uri.path);
}

export function editorOf(document?: vscode.TextDocument): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor && editor.document === document);
}

/** The column next to the program, whichever has the focus. */
export function beside(document?: vscode.TextDocument): vscode.ViewColumn {
  const column: number | undefined = editorOf(document)?.viewColumn;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- columns are numbered from 1
  return column === undefined ? vscode.ViewColumn.Beside : column + 1;
}
