// The programs that the browser keeps. This is a stored format: docs/playground.md describes it.
// Each has an entry of its own, so that opening another, here or in a second tab, overwrites nothing.
import { lasting, ofThisTab } from "./storage";

export interface Program {
  name: string;
  text: string;
  analysis?: string;
  view?: string;
  /** The table options that differ from their defaults, as they are typed. */
  options: Record<string, string>;
}

export interface Entry extends Program {
  key: string;
  /** When it was last stored, in milliseconds since 1970. */
  time: number;
  /** Only what the user has changed is kept for good. The rest can be had again. */
  edited: boolean;
}

const folder = "program/";
const mostUnedited = 5;

export function newEntry(program: Program): Entry {
  return { ...program, key: newKey(), time: Date.now(), edited: false };
}

function newKey(): string {
  return folder + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** The latest first. */
export function entries(): Entry[] {
  const keys = lasting.keys().filter((key) => key.startsWith(folder));
  return keys.flatMap((key) => read(key) ?? []).sort((one, other) => other.time - one.time);
}

/** What this tab had before a reload, or else what was last in any. */
export function latest(): Entry | undefined {
  return read(String(ofThisTab.read("tab").key)) ?? entries()[0];
}

export function read(key: string): Entry | undefined {
  const { name, text, analysis, view, options, time, edited } = lasting.read(key);
  const string = (value: unknown) => (typeof value === "string" ? value : undefined);
  if (typeof text !== "string") {
    return undefined;
  }
  return {
    key,
    text,
    name: string(name) ?? "program.while",
    analysis: string(analysis),
    view: string(view),
    options: Object.fromEntries(Object.entries(options ?? {}).map(([option, value]) => [option, String(value)])),
    time: typeof time === "number" ? time : 0,
    edited: edited !== false,
  };
}

/** Gives what is stored, or undefined if there is no room. */
export function store(old: Entry, now: Program): Entry | undefined {
  const stored = read(old.key);
  // If another tab has changed the text meanwhile, both are kept.
  const key = stored && stored.text !== old.text ? newKey() : old.key;
  const entry = { ...now, time: Date.now(), edited: old.edited || now.text !== old.text };
  if (!stored) {
    entries()
      .filter(({ edited }) => !edited)
      .slice(mostUnedited)
      .forEach(remove);
  }
  if (!lasting.write(key, entry)) {
    return undefined;
  }
  ofThisTab.write("tab", { key });
  return { ...entry, key };
}

export function remove({ key }: Entry): void {
  lasting.remove(key);
}
