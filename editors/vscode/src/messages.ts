// What the extension and the flow-graph panel, which runs in a browser frame, say to each other.

/** An entry of `while/analyses`. `sections` are the parts of the working that it has. */
export interface Analysis {
  name: string;
  symbol: string;
  title: string;
  sections: string[];
}

export const strategies = { worklist: "Worklist", "round-robin": "Round robin" };
export const orders = { text: "Text order", rpo: "Reverse postorder" };

/** What the user has chosen to see. */
export interface View {
  analysis?: string;
  basicBlocks?: boolean;
  stepping?: { step: number; strategy: string; order: string; fixpoint?: string };
}

export interface Iteration {
  step: number;
  steps: number;
  description: string;
  changed: string[];
  worklist: string[] | null;
}

export type ToPanel =
  | { type: "analyses"; analyses: Analysis[] }
  // `refusal` says why the graph lacks the facts that were asked for.
  | { type: "graph"; svg: string; partial: boolean; exercise?: boolean; iteration?: Iteration; refusal?: string }
  | { type: "problem"; message: string }
  | { type: "cursor"; label?: string };

export type FromPanel = { type: "view"; view: View } | { type: "select"; label: string };
