// The page builds elements and never parses HTML, so a program's text cannot become markup.
import { messageOf } from "../../vscode/src/errors";

type Tags = HTMLElementTagNameMap;

export function element(id: string): HTMLElement;
export function element<Tag extends keyof Tags>(id: string, tag: Tag): Tags[Tag];
export function element(id: string, tag = ""): HTMLElement {
  return document.querySelector(`${tag}#${id}`) as HTMLElement;
}

export function make<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]>,
  ...children: (Node | string)[]
): Tags[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Keeps the choice if it can, and leaves an unchanged menu alone, since an open one would close. */
export function setChoices(select: HTMLSelectElement, choices: [value: string, text: string][]): void {
  if (JSON.stringify(choices) !== JSON.stringify([...select.options].map(({ value, text }) => [value, text]))) {
    const chosen = select.value;
    select.replaceChildren(...choices.map(([value, text]) => new Option(text, value, false, value === chosen)));
  }
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Shows `text` above everything, or with none, takes the message away. */
export function tell(text = ""): void {
  element("message").hidden = !text;
  element("message-text").textContent = capitalized(text);
}

/** Tells the user if `action` fails. */
export function attempt(action: () => unknown): void {
  new Promise((resolve) => resolve(action())).catch((error: unknown) => tell(messageOf(error)));
}

export function onClick(id: string, action: () => unknown): void {
  element(id).addEventListener("click", () => attempt(action));
}
