// What is open at the start of a line, from reading the lines above it. Neovim's indent/nesting.lua does the same.
import { type Word, wordsOf } from "./words";

/** How far back is read, so that a key costs the same in any file. */
const linesRead = 500;

export interface Lines {
  text(row: number): string | undefined;
  indent(row: number): number;
}

/** An `if` or `while` stays on the stack after its indented body has ended, since a closing word may still come. */
export interface Construct {
  kind: Word;
  row: number;
  indent: number;
  /** Absent for a group. */
  body?: "in test" | "awaited" | "inline" | "indented" | "ended";
  /** The last of `then`, `do`, `else` and `:`, and the indentation of its line. */
  keyword?: Word;
  keywordIndent: number;
  hasElse?: boolean;
  /** Its body is beside its test, or it is left at an `else if`: it hardly waits for a closing word. */
  isOneLine?: boolean;
  /** A group that is some construct's body, and no wrapper of the program. */
  isBody?: boolean;
  bodyIndent?: number;
  hasManyStatements?: boolean;
  /** The lines that follow an indented body: the first one's row, and the indentation of their code. */
  after?: { row: number; indent: number };
}

type Closer = "else" | "fi" | "od" | "end" | "until" | ")" | "}";

const closes: Record<Closer, Word[]> = {
  else: ["if"],
  fi: ["if"],
  od: ["while"],
  end: ["if", "while", "begin", "program", "proc"],
  until: ["repeat"],
  ")": ["("],
  "}": ["{"],
};

export function isCloser(word?: Word): word is Closer {
  return word !== undefined && word in closes;
}

export class Nesting {
  private readonly stack: Construct[] = [];
  /** The kinds of statement that this file ends with a closing word. */
  readonly closedByWord = new Set<Word>();
  /** The indentation of the latest statement, and of the latest line that is not the rest of an expression. */
  level = 0;
  lineLevel = 0;
  last?: Word;
  lastRow = -1;
  comment?: string;

  constructor(lines: Lines, end: number) {
    for (let row = Math.max(0, end - linesRead); row < end; row++) {
      const { words, comment } = wordsOf(lines.text(row) ?? "", this.comment);
      this.comment = comment;
      if (words[0]) {
        this.startLine(words[0], lines.indent(row));
        words.forEach((word, index) => this.read(word, row, index === 0));
        this.lastRow = row;
      }
    }
  }

  get top(): Construct | undefined {
    return this.stack.at(-1);
  }

  /** Innermost first, up to and with the innermost group. */
  open(): Construct[] {
    const group = this.stack.findLastIndex((construct) => !construct.body);
    return this.stack.slice(Math.max(0, group)).reverse();
  }

  candidates(closer: Closer): Construct[] {
    const fits = ({ kind, hasElse }: Construct) => closes[closer].includes(kind) && !(closer === "else" && hasElse);
    return this.open().filter(fits);
  }

  /** What a closer at the start of a line belongs to: what it is aligned with, or else the likeliest. */
  partner(closer: Closer, indent?: number): Construct | undefined {
    const all = this.candidates(closer);
    const waiting = all.filter((construct) => closer === "else" || !construct.isOneLine);
    const group = all.find((construct) => !construct.body);
    return (
      all.find(
        (construct) => construct.indent === indent || (closer === "else" && construct.keywordIndent === indent),
      ) ??
      (group?.isBody && !all.some(({ kind }) => this.closedByWord.has(kind)) ? group : undefined) ??
      waiting.find((construct) => construct.body !== "ended") ??
      waiting[0] ??
      all[0]
    );
  }

  private startLine(first: Word, indent: number): void {
    if (this.last === "operator" || this.last === "prefix" || first === "operator") {
      return;
    }
    this.lineLevel = indent;
    const { top } = this;
    const isOwnGroup = top?.body === "awaited" && ["{", "(", "begin"].includes(first) && indent <= top.keywordIndent;
    if (!isCloser(first) && first !== "then" && first !== "do" && !isOwnGroup) {
      this.startStatement(indent);
    }
  }

  private startStatement(indent: number): void {
    this.level = indent;
    for (const construct of this.open().filter(({ body }) => body && body !== "ended")) {
      if (indent <= construct.keywordIndent) {
        construct.after = { row: this.lastRow + 1, indent };
        construct.body = "ended";
      } else if (construct.body !== "in test" && indent <= (construct.bodyIndent ?? indent)) {
        construct.hasManyStatements = construct.body !== "awaited";
        construct.bodyIndent ??= indent;
        construct.body = "indented";
      }
    }
  }

  private read(word: Word, row: number, startsLine: boolean): void {
    const { top, last } = this;
    this.last = word;
    if (isCloser(word)) {
      this.close(word, startsLine ? this.partner(word, this.lineLevel) : this.candidates(word)[0]);
    } else if (top?.body && ["then", "do", ":"].includes(word) && (last === "else" || !top.keyword)) {
      this.awaitBody(top, word);
    } else if (top?.kind === "if" && word === "goto" && !top.keyword) {
      this.stack.pop();
    } else if (top?.body === "awaited" && word === "operator") {
      top.body = "in test";
    } else {
      if (top?.body === "awaited") {
        top.body = "inline";
        top.isOneLine = top.row === row || (last === "else" && word === "if");
      }
      this.push(word, row, last);
    }
  }

  private push(kind: Word, row: number, last?: Word): void {
    const construct = { kind, row, indent: this.lineLevel, keywordIndent: this.lineLevel };
    if (kind === "if" || kind === "while") {
      this.stack.push({ ...construct, body: "in test" });
    } else if (["(", "{", "begin", "program", "proc", "repeat"].includes(kind)) {
      // The body of a procedure may be a group instead of `is … end`.
      if (this.top?.kind === "proc" && (kind === "{" || kind === "begin") && (last === "is" || last === ")")) {
        this.stack.pop();
      }
      const isBody = kind === "proc" || ["then", "do", "else", "is", ")"].includes(last ?? "");
      this.stack.push({ ...construct, isBody });
    }
  }

  private close(closer: Closer, partner?: Construct): void {
    if (!partner) {
      return;
    }
    this.stack.length = this.stack.indexOf(partner);
    this.level = partner.indent;
    if (closer === "else") {
      const { kind, row, indent } = partner;
      this.stack.push({
        kind,
        row,
        indent,
        hasElse: true,
        body: "awaited",
        keyword: closer,
        keywordIndent: this.lineLevel,
      });
    } else if (partner.body) {
      this.closedByWord.add(partner.kind);
    } else if (closer === ")" && this.top?.body === "in test") {
      // A test in parentheses needs no `then` or `do`.
      this.top.body = "awaited";
    }
  }

  private awaitBody(construct: Construct, keyword: Word): void {
    Object.assign(construct, { body: "awaited", keyword, keywordIndent: this.lineLevel, isOneLine: false });
  }
}
