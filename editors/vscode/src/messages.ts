// What the extension and the flow-graph panel, which runs in a browser frame, say to each other.

export const analyses = {
  ae: "Available expressions",
  rd: "Reaching definitions",
  lv: "Live variables",
  vb: "Very busy expressions",
  copies: "Available copies",
  cp: "Constant propagation",
};

/** What the user has chosen to see. */
export interface View {
  analysis?: string;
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
  | { type: "graph"; svg: string; partial: boolean; iteration?: Iteration }
  | { type: "problem"; message: string }
  | { type: "cursor"; label?: string };

export type FromPanel = { type: "view"; view: View } | { type: "select"; label: string };
