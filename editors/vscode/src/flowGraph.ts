// The extension's side of the flow-graph panel: it fetches pictures and links blocks to the source.
import * as vscode from "vscode";
import { coalesce } from "./coalesce";
import { blockAt, draw, type Drawing, rangeOf } from "./drawing";
import { beside, editorOf, nameOf } from "./layout";
import type { FromPanel, ToPanel, View } from "./messages";
import controls from "./panel/controls.html";
import panelPage from "./panel/panel.html";
import type { Server } from "./server";

const viewType = "while.flowGraph";

export class FlowGraph {
  private panel?: vscode.WebviewPanel;
  private program?: vscode.TextDocument;
  private view: View = {};
  private drawing?: Drawing;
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
          if (this.markCursor() === undefined && this.drawing?.partial) {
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
      this.drawing = undefined;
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
      controls,
      source: webview.cspSource,
      nonce: crypto.randomUUID(),
      dist: webview.asWebviewUri(dist).toString(),
    };
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
    webview.html = panelPage.replace(/{{(\w+)}}/g, (_, name: string) => slots[name] ?? "");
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
    const position = { line: this.cursor.line, character: this.cursor.character };
    const drawing = await draw((method, params) => this.server.request(method, program, params), view, position);
    if (program === this.program) {
      this.drawing = drawing;
      drawing.messages.forEach((message) => this.post(message));
      this.markCursor();
    }
  }

  private markCursor(): string | undefined {
    const label = blockAt(this.drawing, this.cursor);
    this.post({ type: "cursor", label });
    return label;
  }

  private async select(label: string): Promise<void> {
    const range = rangeOf(this.drawing, label);
    if (range && this.program) {
      const selection = new vscode.Range(range.start.line, range.start.character, range.end.line, range.end.character);
      const viewColumn = editorOf(this.program)?.viewColumn ?? vscode.ViewColumn.One;
      await vscode.window.showTextDocument(this.program, { viewColumn, selection });
    }
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }
}
