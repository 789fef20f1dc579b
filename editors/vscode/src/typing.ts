// Indents in VS Code. An extension hears of a key only after the editor has acted on it, and its own edit is refused if
// another key came first. So the moves are kept until they are made, and later keys are judged as if they had been.
import * as vscode from "vscode";
import { type EditableLines, Indenter } from "./indent/indenter";

type Change = Pick<vscode.TextDocumentContentChangeEvent, "range" | "text">;

export function indentWhileTyping(): vscode.Disposable {
  let typing: Typing | undefined;
  return vscode.workspace.onDidChangeTextDocument((event) => {
    const { document } = event;
    const editor = vscode.window.activeTextEditor;
    if (document.languageId === "while" && editor?.document === document && event.contentChanges.length > 0) {
      const mode = vscode.workspace.getConfiguration("editor", document).get("autoIndent");
      if (mode === "full" || mode === "advanced") {
        typing = typing?.editor === editor ? typing : new Typing(editor);
        typing.changed(event);
      }
    }
  });
}

class Typing implements EditableLines {
  private readonly indenter = new Indenter();
  /** By row, the columns that a line has yet to move. */
  private shifts = new Map<number, number>();
  /** Our own edit, while it is under way. */
  private sent?: Change[];

  constructor(readonly editor: vscode.TextEditor) {}

  get step(): number {
    return Number(this.editor.options.indentSize);
  }

  text(row: number): string | undefined {
    const { document } = this.editor;
    return row >= 0 && row < document.lineCount ? document.lineAt(row).text : undefined;
  }

  indent(row: number): number {
    return Math.max(0, this.writtenIndent(row) + (this.shifts.get(row) ?? 0));
  }

  move(row: number, indent: number): void {
    this.shifts.set(row, indent - this.writtenIndent(row));
  }

  changed({ contentChanges, reason }: vscode.TextDocumentChangeEvent): void {
    const isAmongChanges = (ours: Change) =>
      contentChanges.some(({ range, text }) => text === ours.text && range.isEqual(ours.range));
    if (this.sent?.every(isAmongChanges)) {
      this.shifts.clear();
      return;
    }
    // Beside a key's own change, the editor may clear the indentation of a line that was left empty.
    const [key, ...others] = contentChanges.length > 1 ? contentChanges.filter(({ text }) => text) : contentChanges;
    if (reason || !key?.range.isSingleLine || others.length > 0 || !/^(.*|\r?\n[ \t]*)$/.test(key.text)) {
      this.shifts.clear();
      this.indenter.forget();
    } else if (key.text.includes("\n")) {
      this.opened(key.range.start.line + 1);
    } else {
      this.indenter.typed(this, key.range.start.line, key.text);
    }
    void this.send();
  }

  private opened(row: number): void {
    const inherited = this.shifts.get(row - 1) ?? 0;
    this.shifts = new Map([...this.shifts].map(([at, shift]) => [at < row ? at : at + 1, shift]));
    this.shifts.set(row, inherited);
    // Enter keeps the indentation. A line break that does not comes from elsewhere, such as the last one added on saving.
    if (this.writtenIndent(row) >= this.writtenIndent(row - 1)) {
      this.indenter.opened(this, row);
    }
  }

  private async send(): Promise<void> {
    while (!this.sent) {
      const { version } = this.editor.document;
      const changes = [...this.shifts.keys()].flatMap((row) => this.changeOf(row) ?? []);
      if (changes.length === 0) {
        this.shifts.clear();
        return;
      }
      this.sent = changes;
      const write = (builder: vscode.TextEditorEdit) => {
        for (const { range, text } of changes) {
          if (range.isEmpty) {
            builder.insert(range.start, text);
          } else {
            builder.replace(range, text);
          }
        }
      };
      await this.editor.edit(write, { undoStopBefore: false, undoStopAfter: false }).then(undefined, () => false);
      this.sent = undefined;
      // Refused, and not because of a newer key: the editor is closed or read-only.
      if (this.editor.document.version === version) {
        this.shifts.clear();
      }
    }
  }

  /** Changes only the end of the indentation, so that the cursor keeps its place. */
  private changeOf(row: number): Change | undefined {
    const [columns, tabSize, old] = [this.indent(row), Number(this.editor.options.tabSize), this.whitespace(row)];
    if (columns === this.writtenIndent(row)) {
      return undefined;
    }
    const tabs = this.editor.options.insertSpaces ? 0 : Math.floor(columns / tabSize);
    const wanted = "\t".repeat(tabs) + " ".repeat(columns - tabs * tabSize);
    let same = 0;
    while (same < old.length && old[same] === wanted[same]) {
      same++;
    }
    return { range: new vscode.Range(row, same, row, old.length), text: wanted.slice(same) };
  }

  private whitespace(row: number): string {
    return /^[ \t]*/.exec(this.text(row) ?? "")?.[0] ?? "";
  }

  private writtenIndent(row: number): number {
    const tabSize = Number(this.editor.options.tabSize);
    let columns = 0;
    for (const character of this.whitespace(row)) {
      columns += character === "\t" ? tabSize - (columns % tabSize) : 1;
    }
    return columns;
  }
}
