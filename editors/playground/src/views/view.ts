import { messageOf } from "../../../vscode/src/errors";
import type { Analysis } from "../../../vscode/src/messages";
import type { Ask } from "../../../vscode/src/protocol";
import { capitalized, make } from "../dom";
import { withCode } from "../markdown";

export interface Subject {
  analysis?: string;
  /** Its requests fail once their answers are no longer wanted. */
  ask: Ask;
  signal: AbortSignal;
}

/** The content of one tab. */
export interface View {
  refresh(subject: Subject, analyses: Analysis[]): Promise<void>;
  /** Only a view that shows an analysis has this. */
  export?(subject: Subject, format: "svg" | "latex"): Promise<string>;
}

export function note(text: string): HTMLElement {
  return make("p", { className: "note" }, ...withCode(capitalized(text)));
}

/** Fills `place` with what `content` gives, or with why it cannot, such as that an exercise keeps its answers. */
export async function fill(place: HTMLElement, signal: AbortSignal, content: () => Promise<Node[]>): Promise<void> {
  const nodes = await content().catch((error: unknown) => [note(messageOf(error))]);
  if (!signal.aborted) {
    place.replaceChildren(...nodes);
  }
}
