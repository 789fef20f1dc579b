// Fetching what the flow-graph panel shows, and linking its blocks to the source, for any editor.
import type { Position, Range } from "vscode-languageserver-textdocument";
import { messageOf } from "./errors";
import type { Iteration, ToPanel, View } from "./messages";
import type { Ask, Graph } from "./protocol";

export interface Drawing extends Pick<Graph, "partial" | "blocks"> {
  messages: ToPanel[];
}

export async function draw(ask: Ask, view: View, cursor: Position): Promise<Drawing> {
  const messages: ToPanel[] = [];
  try {
    messages.push({ type: "analyses", analyses: await ask("while/analyses", {}) });
    let refusal: string | undefined;
    // The flow can be drawn while a definition is half typed, or an exercise withholds the facts.
    const { text, partial, blocks, exercise, iteration } = await fetch(ask, view, cursor).catch((error: unknown) => {
      refusal = messageOf(error);
      return fetch(ask, { basicBlocks: view.basicBlocks }, cursor);
    });
    messages.push({ type: "graph", svg: text, partial, exercise, iteration, refusal });
    return { messages, partial, blocks };
  } catch (error) {
    messages.push({ type: "problem", message: messageOf(error) });
    return { messages, partial: false, blocks: [] };
  }
}

async function fetch(ask: Ask, view: View, position: Position): Promise<Graph & { iteration?: Iteration }> {
  const { analysis, basicBlocks, stepping } = view;
  if (!analysis || !stepping) {
    return ask("while/graph", { analysis, basicBlocks, position });
  }
  const answer = await ask("while/iterations", { analysis, position, ...stepping });
  const { step, steps, description, changed, worklist } = answer;
  return { ...answer, iteration: { step, steps, description, changed, worklist } };
}

/** The label of the block under the cursor, or else of one on its line. */
export function blockAt(drawing: Drawing | undefined, { line, character }: Position): string | undefined {
  const onLine = drawing?.blocks.filter(({ range }) => range.start.line <= line && line <= range.end.line) ?? [];
  const started = onLine.filter(({ range: { start } }) => start.line < line || start.character <= character);
  return (started.at(-1) ?? onLine[0])?.label;
}

/** A basic block stands for several blocks. */
export function rangeOf(drawing: Drawing | undefined, label: string): Range | undefined {
  const ranges = drawing?.blocks.filter((block) => block.label === label).map(({ range }) => range) ?? [];
  const positions = ranges.flatMap(({ start, end }) => [start, end]);
  positions.sort((one, other) => one.line - other.line || one.character - other.character);
  const [start, end] = [positions[0], positions.at(-1)];
  return start && end && { start, end };
}
