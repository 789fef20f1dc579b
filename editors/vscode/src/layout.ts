import * as vscode from "vscode";

export function nameOf(document: vscode.TextDocument): string {
  return document.uri.path.replace(/^.*\//s, "");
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

interface Group {
  /** In pixels, along the direction in which its parent is split. */
  size?: number;
  groups?: Group[];
}

/** About how many characters fit on a line in `column`. An editor does not tell, but the layout has its pixels. */
export async function charactersAcross(column: vscode.ViewColumn): Promise<number | undefined> {
  const root = await vscode.commands.executeCommand<Group & { orientation: number }>("vscode.getEditorLayout");
  const widths = ({ groups }: Group, isRow: boolean, width?: number): (number | undefined)[] =>
    groups?.flatMap((group) => widths(group, !isRow, isRow ? group.size : width)) ?? [width];
  const pixels = widths(root, root.orientation === 0)[column - 1];
  const marginsAndScrollBar = 60;
  // The common monospaced fonts are at most this wide.
  const character = 0.61 * vscode.workspace.getConfiguration("editor").get("fontSize", 14);
  return pixels && Math.max(20, Math.floor((pixels - marginsAndScrollBar) / character));
}
