// Indents while typing, by the same rules as the extension.
import { indentMore } from "@codemirror/commands";
import { getIndentUnit } from "@codemirror/language";
import {
  ChangeSet,
  type ChangeSpec,
  countColumn,
  EditorState,
  type Extension,
  type Text,
  type Transaction,
} from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { type EditableLines, Indenter } from "../../../vscode/src/indent/indenter";

const whitespaceOf = (line: string) => /^[ \t]*/.exec(line)?.[0] ?? "";

class Lines implements EditableLines {
  private readonly moved = new Map<number, number>();

  constructor(
    private readonly doc: Text,
    readonly step: number,
    private readonly tabSize: number,
  ) {}

  text(row: number): string | undefined {
    return row >= 0 && row < this.doc.lines ? this.doc.line(row + 1).text : undefined;
  }

  indent(row: number): number {
    return this.moved.get(row) ?? this.writtenIndent(row);
  }

  move(row: number, indent: number): void {
    this.moved.set(row, Math.max(0, indent));
  }

  changes(): ChangeSpec[] {
    return [...this.moved]
      .filter(([row, indent]) => indent !== this.writtenIndent(row))
      .map(([row, indent]) => {
        const { from, text } = this.doc.line(row + 1);
        return { from, to: from + whitespaceOf(text).length, insert: " ".repeat(indent) };
      });
  }

  private writtenIndent(row: number): number {
    return countColumn(whitespaceOf(this.text(row) ?? ""), this.tabSize);
  }
}

export function indenting(): Extension {
  const indenter = new Indenter();
  const indent = EditorState.transactionFilter.of((transaction) => {
    if (!transaction.docChanged) {
      return transaction;
    }
    const { startState, newDoc, newSelection } = transaction;
    const lines = new Lines(newDoc, getIndentUnit(startState), startState.tabSize);
    const row = newDoc.lineAt(newSelection.main.head).number - 1;
    const key = keyOf(transaction);
    if (transaction.isUserEvent("input.newline")) {
      indenter.opened(lines, row);
    } else if (key === undefined) {
      indenter.forget();
    } else {
      indenter.typed(lines, row, key);
    }
    const changes = ChangeSet.of(lines.changes(), newDoc.length);
    return changes.empty
      ? transaction
      : [transaction, { changes, selection: newSelection.map(changes, 1), sequential: true }];
  });
  // Undoing passes no filter.
  const forget = EditorView.updateListener.of(({ transactions }) => {
    if (transactions.some((transaction) => transaction.isUserEvent("undo") || transaction.isUserEvent("redo"))) {
      indenter.forget();
    }
  });
  return [indent, forget];
}

/** The text of a key that has changed one line. Backspace has none. */
function keyOf(transaction: Transaction): string | undefined {
  const isKey = ["input.type", "input.complete", "delete.backward"].some((event) => transaction.isUserEvent(event));
  if (!isKey || transaction.newDoc.lines !== transaction.startState.doc.lines) {
    return undefined;
  }
  let text = "";
  transaction.changes.iterChanges((...[, , , , inserted]) => (text += inserted.toString()));
  return text;
}

export function newLine(view: EditorView): boolean {
  const { from } = view.state.selection.main;
  const line = view.state.doc.lineAt(from);
  const text = `\n${whitespaceOf(line.text.slice(0, from - line.from))}`;
  view.dispatch(view.state.replaceSelection(text), { userEvent: "input.newline", scrollIntoView: true });
  return true;
}

export function insertIndent(view: EditorView): boolean {
  const { state } = view;
  if (!state.selection.main.empty) {
    return indentMore(view);
  }
  const [{ head }, step] = [state.selection.main, getIndentUnit(state)];
  const column = countColumn(state.sliceDoc(state.doc.lineAt(head).from, head), state.tabSize);
  view.dispatch(state.replaceSelection(" ".repeat(step - (column % step))), { userEvent: "input.type" });
  return true;
}
