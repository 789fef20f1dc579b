// The server's own requests. Each also takes `textDocument`.
import type { Position, Range } from "vscode-languageclient";
import type { Analysis, Iteration, View } from "./messages";

export interface Graph {
  version: number;
  text: string;
  partial: boolean;
  blocks: { label: string; range: Range }[];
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
  "while/table": { params: { analyses: string[]; width?: number }; result: { text: string } };
  "while/explain": { params: { analysis: string; width?: number } & Working; result: { text: string } };
  "while/graph": { params: { analysis?: string; basicBlocks?: boolean; position: Position }; result: Graph };
  "while/iterations": {
    params: { analysis: string; position: Position } & View["stepping"];
    result: Graph & Iteration;
  };
  "while/optimize": { params: { workDoneToken: string }; result: { version: number; text: string; summary: string } };
  "while/inputs": { params: object; result: { variables: string[]; reads: boolean; arrays?: string[] } };
  "while/run": { params: { set: Record<string, string>; input: string }; result: RunResult };
}
