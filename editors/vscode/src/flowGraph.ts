// The extension's side of the flow-graph panel: it fetches pictures and links blocks to the source.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";
import { coalesce } from "./coalesce";
import { beside, editorOf, nameOf } from "./layout";
import type { FromPanel, Iteration, ToPanel, View } from "./messages";
import type { Graph } from "./protocol";
import { messageOf, type Server } from "./server";

const viewType = "while.flowGraph";

export class FlowGraph {
  private panel?: vscode.WebviewPanel;
  private program?: vscode.TextDocument;
  private view: View = {};
  private blocks: { label: string; range: vscode.Range }[] = [];
  private partial = false;
  private cursor = new vscode.Position(0, 0);
  private readonly redraw = coalesce(() => this.draw());

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(
      server.onDidChange(this.redraw),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.program) {
          this.redraw();
        }
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document === this.program) {
          this.cursor = textEditor.selection.active;
          if (this.markCursor() === undefined && this.partial) {
            this.redraw();
          }
        }
      }),
      vscode.window.registerWebviewPanelSerializer(viewType, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          return Promise.resolve();
        },
      }),
    );
  }

  follow(program?: vscode.TextDocument): void {
    if (program !== this.program) {
      this.program = program;
      this.cursor = editorOf(program)?.selection.active ?? new vscode.Position(0, 0);
      this.blocks = [];
      this.redraw();
    }
  }

  /** How the open panel steps through the solver, if it does. */
  get stepping(): View["stepping"] {
    return this.panel && this.view.stepping;
  }

  show(): void {
    if (this.panel) {
      this.panel.reveal(undefined, true);
    } else {
      const where = { viewColumn: beside(this.program), preserveFocus: true };
      this.adopt(vscode.window.createWebviewPanel(viewType, "Flow Graph", where));
    }
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel?.dispose();
    this.panel = panel;
    const { webview } = panel;
    const dist = vscode.Uri.joinPath(this.context.extensionUri, "dist");
    const slots: Record<string, string> = {
      source: webview.cspSource,
      nonce: randomUUID(),
      dist: webview.asWebviewUri(dist).toString(),
    };
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
    webview.html = readFileSync(vscode.Uri.joinPath(dist, "panel.html").fsPath, "utf8").replace(
      /{{(\w+)}}/g,
      (_, name: string) => slots[name] ?? "",
    );
    // The panel sends its view whenever it has loaded, which brings the first picture.
    webview.onDidReceiveMessage((message: FromPanel) => {
      if (message.type === "view") {
        this.view = message.view;
        this.redraw();
      } else {
        void this.select(message.label);
      }
    });
    panel.onDidDispose(() => (this.panel = undefined));
  }

  private async draw(): Promise<void> {
    const { panel, program, view } = this;
    if (!panel?.visible) {
      return;
    }
    panel.title = program ? `Flow Graph: ${nameOf(program)}` : "Flow Graph";
    if (!program) {
      this.post({ type: "problem", message: "Open a While program to see its flow graph." });
      return;
    }
    try {
      this.post({ type: "analyses", analyses: await this.server.request("while/analyses", program, {}) });
      let refusal: string | undefined;
      // The flow can be drawn while a definition is half typed, or an exercise withholds the facts.
      const { text, partial, blocks, iteration } = await this.fetch(program, view).catch((error: unknown) => {
        refusal = messageOf(error);
        return this.fetch(program, { basicBlocks: view.basicBlocks });
      });
      if (program === this.program) {
        this.partial = partial;
        this.blocks = blocks.map(({ label, range: { start, end } }) => ({
          label,
          range: new vscode.Range(start.line, start.character, end.line, end.character),
        }));
        this.post({ type: "graph", svg: text, partial, iteration, refusal });
        this.markCursor();
      }
    } catch (error) {
      this.post({ type: "problem", message: messageOf(error) });
    }
  }

  private async fetch(
    program: vscode.TextDocument,
    { analysis, basicBlocks, stepping }: View,
  ): Promise<Graph & { iteration?: Iteration }> {
    const position = { line: this.cursor.line, character: this.cursor.character };
    if (!analysis || !stepping) {
      return this.server.request("while/graph", program, { analysis, basicBlocks, position });
    }
    const answer = await this.server.request("while/iterations", program, { analysis, position, ...stepping });
    const { step, steps, description, changed, worklist } = answer;
    return { ...answer, iteration: { step, steps, description, changed, worklist } };
  }

  /** Highlights the block under the cursor, or else one on its line, and returns its label. */
  private markCursor(): string | undefined {
    const onLine = this.blocks.filter(
      ({ range }) => range.start.line <= this.cursor.line && this.cursor.line <= range.end.line,
    );
    const label = (onLine.filter(({ range }) => range.start.isBeforeOrEqual(this.cursor)).at(-1) ?? onLine[0])?.label;
    this.post({ type: "cursor", label });
    return label;
  }

  private async select(label: string): Promise<void> {
    // A basic block stands for several.
    const [first, ...others] = this.blocks.filter((block) => block.label === label).map(({ range }) => range);
    if (first && this.program) {
      const selection = others.reduce((all, range) => all.union(range), first);
      const viewColumn = editorOf(this.program)?.viewColumn ?? vscode.ViewColumn.One;
      await vscode.window.showTextDocument(this.program, { viewColumn, selection });
    }
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }
}
