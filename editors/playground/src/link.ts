// Links that hold a program. They are a stored format: docs/playground.md describes it, and old links must keep working.
import type { Program } from "./shelf";

export const mostCharacters = 200_000;
const optionPrefix = "tables.";

/** `fragment` is what follows the `#`. Unlike in a query, `+` is a plus there. */
export function readLink(fragment: string): Program {
  if (fragment.length > mostCharacters) {
    throw new Error(`This link is too long: it may have ${mostCharacters.toLocaleString("en")} characters.`);
  }
  const fields = new Map(fragment.split("&").filter(Boolean).map(readField));
  const text = fields.get("program");
  if (text === undefined) {
    throw new Error("This link is broken: it holds no program.");
  }
  const options = [...fields]
    .filter(([name]) => name.startsWith(optionPrefix))
    .map(([name, value]): [string, string] => [name.slice(optionPrefix.length), value]);
  const analysis = fields.get("analysis")?.toLowerCase();
  return { name: "link.while", text, analysis, view: fields.get("view"), options: Object.fromEntries(options) };
}

function readField(field: string): [string, string] {
  const [, name, value] = /^([\w.-]+)=(.*)$/s.exec(field) ?? [];
  if (name === undefined || value === undefined) {
    throw new Error("This link is broken: a part of it is not of the form name=value. In a program, & is written %26.");
  }
  try {
    return [name, decodeURIComponent(value)];
  } catch {
    throw new Error("This link is broken: it is cut short, or has a stray %. In a program, % is written %25.");
  }
}

export function writeLink({ text, analysis, view, options }: Program): string {
  const fields = [
    ["program", text],
    ...(analysis ? [["analysis", analysis]] : []),
    ...(view && view !== "graph" ? [["view", view]] : []),
    ...Object.entries(options).map(([name, value]) => [optionPrefix + name, value]),
  ];
  const fragment = fields.map(([name = "", value = ""]) => `${name}=${encode(value)}`).join("&");
  if (fragment.length > mostCharacters) {
    throw new Error("This program is too long for a link. Save it as a file instead.");
  }
  return fragment;
}

/** Also encodes the marks at which mail and Markdown would end a link. Half a character cannot be encoded. */
function encode(text: string): string {
  const escape = (mark: string) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\ufffd")).replace(/[!'()*]/g, escape);
}
