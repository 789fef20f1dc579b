// Asks for a program's inputs, runs it in the server and prints the result.
import * as vscode from "vscode";
import { nameOf } from "./layout";
import { cancellable } from "./progress";
import type { RunResult } from "./protocol";
import type { Server } from "./server";

export class Runner {
  private readonly output = vscode.window.createOutputChannel("While Run", "plaintext");
  /** The last answers, offered again on the next run. */
  private readonly lastValues = new Map<string, string>();
  private lastInput = "";

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(this.output);
  }

  async run(program: vscode.TextDocument): Promise<void> {
    const { variables: numbers, reads, arrays = [] } = await this.server.request("while/inputs", program, {});
    const variables = [...numbers, ...arrays];
    const title = `Run ${nameOf(program)}`;
    const set = variables.length > 0 ? await this.askStartValues(title, variables, arrays) : {};
    const input = set && reads ? await this.askInput(title) : "";
    if (!set || input === undefined) {
      return;
    }
    const result = await cancellable(`Running ${nameOf(program)}`, (token) =>
      this.server.request("while/run", program, { set, input }, token),
    );
    if (result) {
      this.output.replace([title, ...describe(set, result), ""].join("\n"));
      this.output.show(true);
    }
  }

  private async askStartValues(
    title: string,
    variables: string[],
    arrays: string[],
  ): Promise<Record<string, string> | undefined> {
    const array = variables.find((name) => arrays.includes(name));
    const answer = await vscode.window.showInputBox({
      title,
      prompt: `The start values of the program's inputs.${array ? ` Write an array like this: ${array} = 1, 2, 3` : ""}`,
      value: variables.map((name) => `${name} = ${this.lastValues.get(name) ?? "0"}`).join(", "),
      validateInput: (text) => (parseValues(text) ? undefined : "Write whole numbers like this: x = 5, y = -1"),
    });
    const values = answer === undefined ? undefined : parseValues(answer);
    values?.forEach(([name, value]) => this.lastValues.set(name, value));
    return values && Object.fromEntries(values);
  }

  private async askInput(title: string): Promise<string | undefined> {
    const answer = await vscode.window.showInputBox({
      title,
      prompt: "The numbers that the program reads, in order.",
      value: this.lastInput,
      validateInput: (text) =>
        /^\s*(-?\d+(\s+|$))*$/.test(text) ? undefined : "Write whole numbers separated by spaces.",
    });
    this.lastInput = answer ?? this.lastInput;
    return answer;
  }
}

function parseValues(text: string): [string, string][] | undefined {
  const assignment = /([^\s,=]+)\s*=\s*(-?\d+(?:\s*,\s*-?\d+)*)/g;
  if (!/^[\s,]*$/.test(text.replace(assignment, ""))) {
    return undefined;
  }
  return [...text.matchAll(assignment)].map(([, name = "", value = ""]) => [name, value.replace(/\s/g, "")]);
}

function describe(set: Record<string, string>, { state, output, error }: RunResult): string[] {
  const list = (values: Record<string, string>) =>
    Object.entries(values)
      .map(([name, value]) => `${name} = ${value}`)
      .join(", ");
  return [
    list(set) ? [`Start: ${list(set)}`] : [],
    output.length > 0 ? ["Output:", ...output.map((line) => `  ${line}`)] : [],
    error === null ? [] : [`Error: ${error}`],
    `End: ${list(state) || "no variables"}`,
  ].flat();
}
