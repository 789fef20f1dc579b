// The server's Markdown as elements. Only what the server means is markup; all else, such as HTML, stays text.
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { make } from "./dom";

/** What a click on a link does. Without it, a link is text. */
type Follow = (address: string) => void;

export function markdown(text: string, follow?: Follow): DocumentFragment {
  return render(Lexer.lex(text), follow);
}

/** For a message, in which only backticks mean something. */
export function withCode(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 0 ? part : make("code", {}, part)));
}

function render(tokens: Token[], follow?: Follow): DocumentFragment {
  const fragment = new DocumentFragment();
  for (const token of tokens) {
    fragment.append(nodeOf(token as MarkedToken, follow));
  }
  return fragment;
}

function nodeOf(token: MarkedToken, follow?: Follow): Node | string {
  const inner = ({ tokens }: { tokens: Token[] }) => render(tokens, follow);
  switch (token.type) {
    case "heading":
      return make("h3", {}, inner(token));
    case "paragraph":
      return make("p", {}, inner(token));
    case "code":
      return make("pre", {}, token.text);
    case "codespan":
      return make("code", {}, token.text);
    case "strong":
      return token.raw.startsWith("**") ? make("strong", {}, inner(token)) : token.raw;
    case "list":
      return make(token.ordered ? "ol" : "ul", {}, ...token.items.map((item) => make("li", {}, inner(item))));
    case "table":
      return tableOf(token);
    case "link":
      return follow
        ? make("button", { className: "link", onclick: () => follow(token.href) }, inner(token))
        : token.raw;
    case "text":
      return token.tokens ? render(token.tokens, follow) : token.raw;
    case "escape":
      return token.text;
    case "hr":
      return make("hr", {});
    case "br":
      return make("br", {});
    case "space":
      return "";
    default:
      return token.raw;
  }
}

function tableOf({ header, rows }: Tokens.Table): HTMLElement {
  const row = (tag: "th" | "td", cells: Tokens.TableCell[]) =>
    make("tr", {}, ...cells.map(({ tokens }) => make(tag, {}, render(tokens))));
  const body = make("tbody", {});
  rows.forEach((cells) => body.append(row("td", cells)));
  return make("table", {}, make("thead", {}, row("th", header)), body);
}
