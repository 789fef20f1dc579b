// A line as the words that matter to nesting. Neovim's indent/words.lua does the same.

const reserved = ["if", "then", "else", "while", "do", "(", ")", "{", "}", ";", ":"] as const;
const unreserved = ["fi", "od", "end", "begin", "program", "proc", "is", "repeat", "until", "goto"] as const;

/** A `prefix`, such as `write`, has an operand after it. */
export type Word = (typeof reserved)[number] | (typeof unreserved)[number] | "operator" | "prefix" | "name";

const synonyms = new Map<string, Word>([
  ["endif", "fi"],
  ["done", "od"],
  ["endwhile", "od"],
  ["procedure", "proc"],
  ["for", "while"],
]);
const prefixes = ["read", "write", "print", "output", "assert", "assume", "int", "var", "val", "res"];
const beforeOperand: (Word | undefined)[] = ["operator", "prefix", "if", "while", "until", "goto"];

/** `comment` is the mark that ends the comment which is open at the start of the line, and then at its end. */
export function wordsOf(line: string, comment?: string): { words: Word[]; comment?: string } {
  const stripped = withoutComments(line, comment);
  const code = stripped.code
    .toLowerCase()
    .replace(/(^\s*|[;({]\s*|\b(?:then|do|else)\s+)%.*/, "$1")
    .replace(/[\^_]\{\d+\}|\^\d+|\[\d+\]|[⁰¹²³⁴⁵⁶⁷⁸⁹₀-₉]/g, "")
    .replace(/:\s*=|[≔←−–∗×·÷≤≥≠¬∧∨]|\b(?:and|or|not)\b/g, " = ")
    .replace(/\bend[ \t]+(if|while)\s*(?=;|\)|$)/g, "end$1")
    .replace(/^\s*(?!else\b)[\p{L}\d_]+\s*:/u, "");
  const words: Word[] = [];
  for (const { 0: text, index } of code.matchAll(/[\p{L}\d_']+|\S/gu)) {
    const isVariable = beforeOperand.includes(words.at(-1)) || /^(\[|\s*=)/.test(code.slice(index + text.length));
    words.push(classify(text, isVariable));
  }
  return { words, comment: stripped.comment };
}

function classify(text: string, isVariable: boolean): Word {
  const keyword = synonyms.get(text) ?? unreserved.find((word) => word === text);
  const unreservedWord = keyword ?? (prefixes.includes(text) ? "prefix" : "name");
  if (/^[-+*/%=<>!&|,]$/.test(text)) {
    return "operator";
  }
  return reserved.find((word) => word === text) ?? (isVariable ? "name" : unreservedWord);
}

function withoutComments(line: string, comment?: string): { code: string; comment?: string } {
  let code = "";
  let rest = line;
  for (;;) {
    if (comment) {
      const end = rest.indexOf(comment);
      if (end < 0) {
        return { code, comment };
      }
      rest = rest.slice(end + 2);
    }
    const mark = /"(?:[^"\\]|\\.)*"?|\/\/|#|\/\*|\(\*/.exec(rest);
    code += rest.slice(0, mark?.index);
    if (!mark || mark[0] === "//" || mark[0] === "#") {
      return { code };
    }
    comment = { "/*": "*/", "(*": "*)" }[mark[0]];
    code += comment ? " " : " text ";
    rest = rest.slice(mark.index + mark[0].length);
  }
}
