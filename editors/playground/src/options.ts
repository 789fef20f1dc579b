// The table options. Their controls are made from the extension's description of its settings.
import { capitalized, element, make, onClick } from "./dom";
import { withCode } from "./markdown";

type Option = (typeof BUILT_IN.tableOptions)[number];
type Control = HTMLInputElement | HTMLSelectElement;

export class Options {
  private readonly controls = new Map(BUILT_IN.tableOptions.map((option) => [option, controlFor(option)]));

  constructor(private readonly changed: () => void) {
    const [drawer, toggle] = [element("options"), element("show-options")];
    for (const [{ name, markdownDescription }, control] of this.controls) {
      const description = markdownDescription.replace(/`#while\.tables\.(\w+)#`/g, (_, other: string) =>
        titleOf(other),
      );
      const title = make("span", {}, titleOf(name));
      drawer.append(make("label", {}, title, control, make("small", {}, ...withCode(description))));
      control.addEventListener("change", () => this.tell());
    }
    drawer.append(make("button", { onclick: () => this.show({}) }, "Back to the defaults"));
    onClick("show-options", () => {
      drawer.hidden = !drawer.hidden;
      toggle.ariaExpanded = String(!drawer.hidden);
    });
  }

  /** Those that differ from their defaults. */
  get typed(): Record<string, string> {
    return Object.fromEntries(this.differing().map(([{ name }, text]) => [name, text]));
  }

  /** The same, as the server takes them. It judges them, too. */
  get settings(): object {
    return Object.fromEntries(this.differing().map(([option, text]) => [option.name, valueOf(option, text)]));
  }

  show(typed: Record<string, string>): void {
    for (const [option, control] of this.controls) {
      const text = typed[option.name] ?? String(option.default);
      control.value = text;
      if (control instanceof HTMLSelectElement && control.value !== text) {
        control.add(new Option(text, text, false, true));
      }
    }
    this.tell();
  }

  private differing(): [Option, string][] {
    return [...this.controls]
      .map(([option, control]): [Option, string] => [option, control.value.trim()])
      .filter(([option, text]) => text !== "" && text !== String(option.default));
  }

  private tell(): void {
    const count = this.differing().length;
    element("show-options").textContent = count > 0 ? `Options (${count} changed)` : "Options";
    this.changed();
  }
}

function titleOf(name: string): string {
  return capitalized(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

function controlFor({ name, type, enum: values, enumDescriptions }: Option): Control {
  if (type === "boolean") {
    return make("select", { name }, new Option("no", "false"), new Option("yes", "true"));
  }
  if (values) {
    const choices = values.map((value, index) => make("option", { title: enumDescriptions?.[index] ?? "" }, value));
    return make("select", { name }, ...choices);
  }
  return make("input", {
    name,
    autocapitalize: "off",
    spellcheck: false,
    inputMode: type === "integer" ? "numeric" : "text",
  });
}

function valueOf({ type }: Option, text: string): unknown {
  if (type === "string") {
    return text;
  }
  try {
    const isList = type.includes("array") && !text.startsWith("[");
    return JSON.parse(isList ? `[${text}]` : text);
  } catch {
    return text;
  }
}
