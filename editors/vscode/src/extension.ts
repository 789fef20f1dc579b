import * as vscode from "vscode";
import { startExercise } from "./exercise";
import { FlowGraph } from "./flowGraph";
import { Optimizer } from "./optimize";
import { Reports } from "./reports";
import { Runner } from "./run";
import { messageOf } from "./errors";
import { isProgram, type MakeClient, Server } from "./server";
import { indentWhileTyping } from "./typing";

let running: Server | undefined;

/** node/main.ts and browser/main.ts are the entry points, and call this. */
export function activateWith(context: vscode.ExtensionContext, makeClient: MakeClient): void {
  const server = (running = new Server(context, makeClient));
  void server.restart();

  const graph = new FlowGraph(context, server);
  const reports = new Reports(context, server);
  const optimizer = new Optimizer(context, server);
  const runner = new Runner(context, server);

  // Commands act on the program last worked on, so they also work while the graph or a table has the focus.
  let program: vscode.TextDocument | undefined;
  function follow(): void {
    const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
    const [active, ...visible] = editors.map((editor) => editor?.document);
    program = [active, program, ...visible].find((document) => document && !document.isClosed && isProgram(document));
    void vscode.commands.executeCommand("setContext", "while.hasProgram", program !== undefined);
    graph.follow(program);
  }
  follow();

  function command(name: string, action: () => unknown): vscode.Disposable {
    return vscode.commands.registerCommand(`while.${name}`, async () => {
      try {
        await action();
      } catch (error) {
        void vscode.window.showErrorMessage(messageOf(error));
      }
    });
  }
  function current(): vscode.TextDocument {
    if (!program) {
      throw new Error("Open a While program first.");
    }
    return program;
  }

  context.subscriptions.push(
    indentWhileTyping(),
    vscode.window.onDidChangeActiveTextEditor(follow),
    vscode.window.onDidChangeVisibleTextEditors(follow),
    // These two also fire when a document's language is changed.
    vscode.workspace.onDidOpenTextDocument(follow),
    vscode.workspace.onDidCloseTextDocument(follow),
    command("showFlowGraph", () => graph.show()),
    command("showAnalysisTable", () => reports.showTable(current())),
    command("showWorking", () => reports.showWorking(current(), graph.stepping)),
    command("optimize", () => optimizer.preview(current())),
    command("applyOptimized", () => optimizer.apply()),
    command("run", () => runner.run(current())),
    command("newExercise", () => startExercise(server, program)),
    command("restartServer", () => server.restart()),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
