// Which program is open: the menu of examples and of the user's own, and keeping the open one stored.
import { capitalized, element, make, onClick, tell } from "./dom";
import * as shelf from "./shelf";
import type { Entry, Program } from "./shelf";

/** The analysis that an example is about. Any other keeps the one that is chosen. */
const subjects = new Map([
  ["available-expressions.while", "ae"],
  ["constants.while", "cp"],
  ["dead-code.while", "lv"],
  ["gcd.while", "lv"],
  ["claims.while", "rd"],
  ["very-busy.while", "vb"],
]);
const firstExample = "available-expressions.while";
const storingDelay = 300;

interface Page {
  show(program: Program): void;
  shown(): Omit<Program, "name">;
}

export class Library {
  private entry?: Entry;
  private isStored = true;
  private timer?: number;
  private readonly menu = element("programs", "select");

  constructor(private readonly page: Page) {
    this.menu.addEventListener("change", () => this.choose(this.menu.value));
    onClick("delete", () => this.delete());
    addEventListener("storage", () => this.list());
    addEventListener("pagehide", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
    addEventListener("beforeunload", (event) => {
      this.flush();
      if (!this.isStored) {
        event.preventDefault();
      }
    });
  }

  get program(): Program {
    return { ...this.page.shown(), name: this.entry?.name ?? "" };
  }

  /** Opens what the user had last, unless something is open. */
  resume(): void {
    if (!this.entry) {
      this.choose(shelf.latest()?.key ?? firstExample);
    }
  }

  /** What `program` does not say stays as it is. */
  open(program: Pick<Program, "name" | "text"> & Partial<Program>): void {
    // The editor has only one kind of line end.
    this.switchTo(shelf.newEntry({ ...this.page.shown(), ...program, text: program.text.replace(/\r\n?/g, "\n") }));
  }

  changed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), storingDelay);
  }

  private choose(value: string): void {
    const example = BUILT_IN.examples.find(({ name }) => name === value);
    const entry = shelf.read(value);
    if (example) {
      this.open({ ...example, analysis: subjects.get(value) ?? this.page.shown().analysis });
    } else if (entry) {
      this.switchTo(entry);
    }
    this.list();
  }

  private switchTo(entry: Entry): void {
    this.flush();
    if (this.isStored || confirm("This browser cannot keep your program. Open the other one, and lose yours?")) {
      tell();
      this.entry = entry;
      this.isStored = true;
      this.page.show(entry);
      this.store();
    }
  }

  private flush(): void {
    if (this.timer !== undefined) {
      this.store();
    }
  }

  private store(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.entry) {
      const { program } = this;
      const stored = shelf.store(this.entry, program);
      const isStored = stored !== undefined || program.text === this.entry.text;
      if (this.isStored && !isStored) {
        tell("This browser cannot keep your program: its storage is full or switched off. Save it as a file.");
      }
      this.isStored = isStored;
      this.entry = stored ?? this.entry;
      this.list();
    }
  }

  private delete(): void {
    if (this.entry && confirm(`Delete ${this.entry.name} from this browser?`)) {
      shelf.remove(this.entry);
      this.entry = undefined;
      this.isStored = true;
      this.choose(shelf.entries().find(({ edited }) => edited)?.key ?? firstExample);
    }
  }

  private list(): void {
    const { entry } = this;
    if (!entry) {
      return;
    }
    const example = BUILT_IN.examples.find(({ name, text }) => name === entry.name && text === entry.text);
    const value = entry.edited || !example ? entry.key : example.name;
    // By name, so that choosing one does not move the others.
    const own = [entry, ...shelf.entries().filter(({ key }) => key !== entry.key)]
      .filter(({ key, edited }) => edited || key === value)
      .sort((one, other) => one.name.localeCompare(other.name) || one.key.localeCompare(other.key));
    const examples = BUILT_IN.examples.map(({ name }) => new Option(titleOf(name), name));
    this.menu.replaceChildren(
      make("optgroup", { label: "Examples" }, ...examples),
      make("optgroup", { label: "Your programs", hidden: own.length === 0 }, ...own.map(optionOf)),
    );
    this.menu.value = value;
    element("name").textContent = entry.name;
    element("delete").hidden = !entry.edited;
    document.title = `${entry.name} – While Analyzer`;
  }
}

function titleOf(name: string): string {
  return capitalized(name.replace(/\.while$/, "").replaceAll("-", " "));
}

function optionOf({ key, name, time }: Entry): HTMLOptionElement {
  const when = new Date(time).toLocaleString("en-GB", {
    day: "numeric",
    month: "short",
    hour: "numeric",
    minute: "numeric",
  });
  return new Option(`${name} (${when})`, key);
}
