// Between LSP's positions and CodeMirror's offsets. Both count UTF-16.
import type { Text } from "@codemirror/state";
import type { Position, Range } from "vscode-languageserver-protocol";

export function positionOf(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function rangeOf(text: Text, { from, to }: { from: number; to: number }): Range {
  return { start: positionOf(text, from), end: positionOf(text, to) };
}

export function offsetOf(text: Text, { line, character }: Position): number {
  return line < text.lines ? Math.min(text.line(line + 1).from + character, text.line(line + 1).to) : text.length;
}

export function offsetsOf(text: Text, { start, end }: Range): { from: number; to: number } {
  return { from: offsetOf(text, start), to: offsetOf(text, end) };
}
