// The server's own requests. Each also takes `textDocument`, which `analyses` and `exercise` can do without.
import type { Position, Range } from "vscode-languageserver-textdocument";
import type { Analysis, Iteration, View } from "./messages";

export interface Graph {
  version: number;
  text: string;
  partial: boolean;
  exercise?: boolean;
  blocks: { label: string; range: Range }[];
}

interface Layout {
  format?: string;
  width?: number;
  standalone?: boolean;
}

export interface Working {
  show?: string[];
  strategy?: string;
  order?: string;
  fixpoint?: string;
}

export interface RunResult {
  state: Record<string, string>;
  output: string[];
  error: string | null;
}

export interface Requests {
  "while/analyses": { params: object; result: Analysis[] };
  "while/table": { params: { analyses?: string[] } & Layout; result: { text: string } };
  "while/explain": { params: { analysis: string } & Layout & Working; result: { text: string } };
  "while/graph": { params: { analysis?: string; basicBlocks?: boolean; position: Position } & Layout; result: Graph };
  "while/iterations": {
    params: { analysis: string; position: Position } & View["stepping"];
    result: Graph & Iteration;
  };
  "while/exercise": { params: { analyses: string[]; seed: number; blocks?: number }; result: { text: string } };
  "while/optimize": { params: { workDoneToken?: string }; result: { version: number; text: string; summary: string } };
  "while/inputs": { params: object; result: { variables: string[]; reads: boolean; arrays?: string[] } };
  "while/run": { params: { set: Record<string, string>; input: string }; result: RunResult };
}

/** Sends one of them about a document that the caller has settled on. */
export type Ask = <Method extends keyof Requests>(
  method: Method,
  params: Requests[Method]["params"],
) => Promise<Requests[Method]["result"]>;
