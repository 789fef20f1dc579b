// Indenting while typing, for any editor. Layout can decide where a body ends, so only the line being typed moves,
// and the lines that a closing word has just taken into its body. editors/typing.txt shows it all by example.
import { type Construct, isCloser, type Lines, Nesting } from "./nesting";
import { type Word, wordsOf } from "./words";

export interface EditableLines extends Lines {
  /** The columns of one level. */
  readonly step: number;
  move(row: number, indent: number): void;
}

const openers: (Word | undefined)[] = ["(", "{", "begin", "program", "is", "repeat", "then", "do", "else"];

export class Indenter {
  /** The line that was last moved for its first word. It moves back if `fi` turns out to be `first`. */
  private closing?: { row: number; from: number; to: number };

  /** Call this after an edit within `row`. */
  typed(lines: EditableLines, row: number, text: string): void {
    const { closing } = this;
    const isUndecided = closing?.row === row && closing.to === lines.indent(row);
    if (isUndecided) {
      lines.move(row, closing.from);
    }
    if (isUndecided || (/\S$/.test(text) && /^\s*(\w+|[){}])\s*$/.test(lines.text(row) ?? ""))) {
      const to = alignment(lines, row);
      this.closing = to === undefined ? undefined : { row, from: lines.indent(row), to };
      lines.move(row, to ?? lines.indent(row));
    } else if (closing?.row !== row) {
      this.forget();
    }
  }

  /** Call this after Enter has made `row`. */
  opened(lines: EditableLines, row: number): void {
    if (this.closing?.row === row - 1) {
      takeIntoBody(lines, row - 1);
    }
    this.forget();
    if (!lines.text(row)?.trim() && lines.text(row - 1)?.trim()) {
      lines.move(row, newLineIndent(lines, row, new Nesting(lines, row)));
    }
  }

  /** Call this after any other edit. */
  forget(): void {
    this.closing = undefined;
  }
}

function newLineIndent(lines: EditableLines, row: number, nesting: Nesting): number {
  let above = row - 1;
  while (above > 0 && !lines.text(above)?.trim()) {
    above--;
  }
  const { last, top, lineLevel } = nesting;
  if (nesting.lastRow < above || nesting.comment || last === "operator" || last === "prefix") {
    return lines.indent(above);
  }
  const below = codeBelow(lines, row);
  if (top?.body === "awaited" || openers.includes(last)) {
    return below && below.indent > lineLevel ? below.indent : lineLevel + lines.step;
  }
  // A body without brackets is one statement, unless there is a sign that it has more.
  const goesOn = (construct: Construct) =>
    construct.hasManyStatements === true ||
    construct.keyword === ":" ||
    nesting.closedByWord.has(construct.kind) ||
    (below !== undefined && below.indent > construct.keywordIndent) ||
    (isCloser(below?.first) && nesting.partner(below.first, below.indent) === construct);
  let { level } = nesting;
  for (const construct of nesting.open().filter(({ body }) => body && body !== "ended")) {
    if (construct.body === "in test" || (construct.body === "indented" && goesOn(construct))) {
      break;
    }
    level = construct.indent;
  }
  return level;
}

function codeBelow(lines: Lines, row: number): { first: Word; indent: number } | undefined {
  for (let below = row + 1; lines.text(below) !== undefined; below++) {
    const [first] = wordsOf(lines.text(below) ?? "").words;
    if (first) {
      return { first, indent: lines.indent(below) };
    }
  }
  return undefined;
}

/** Where `row` belongs if its first word lines up with an earlier line. A word that was put somewhere by hand stays. */
function alignment(lines: EditableLines, row: number): number | undefined {
  const [word] = wordsOf(lines.text(row) ?? "").words;
  if (!isCloser(word) && word !== "then" && word !== "do" && word !== "{") {
    return undefined;
  }
  const nesting = new Nesting(lines, row);
  const isBracket = word === ")" || word === "}";
  if (nesting.comment || (!isBracket && row > 0 && lines.indent(row) !== newLineIndent(lines, row, nesting))) {
    return lines.indent(row);
  }
  if (isCloser(word)) {
    const partner = nesting.partner(word);
    return word === "else" ? partner?.keywordIndent : partner?.indent;
  }
  const { top } = nesting;
  return top?.body === "awaited" && (word === "{" || !top.keyword) ? top.keywordIndent : undefined;
}

/** A body runs to its `else` or closing word whatever the layout, so the layout is made to show that. */
function takeIntoBody(lines: EditableLines, row: number): void {
  const [word] = wordsOf(lines.text(row) ?? "").words;
  const nesting = new Nesting(lines, row);
  // An `end` may yet go to a `begin`.
  if (!isCloser(word) || nesting.comment || nesting.candidates(word).some(({ body }) => !body)) {
    return;
  }
  const { after, bodyIndent } = nesting.partner(word, lines.indent(row)) ?? {};
  if (after && bodyIndent !== undefined) {
    for (let inside = after.row; inside < row; inside++) {
      if (lines.text(inside)?.trim()) {
        lines.move(inside, lines.indent(inside) + bodyIndent - after.indent);
      }
    }
  }
}
