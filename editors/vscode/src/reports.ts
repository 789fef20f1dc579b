// The analysis table and the working, as read-only documents that follow the program.
import * as vscode from "vscode";
import { coalesce } from "./coalesce";
import { beside, nameOf } from "./layout";
import { analyses } from "./messages";
import { messageOf, type Server } from "./server";

const scheme = "while-report";

/** Kept in the report's URI, so that an open report survives a reload of the window. */
interface Subject {
  program: string;
  analysis: string;
  show?: string[];
}

const workings = [
  { label: "Kill and gen, equations and iterations", show: ["kill-gen", "equations", "iterations"] },
  { label: "Basic blocks", show: ["basic-blocks"] },
  { label: "Meet over all paths", show: ["mop"] },
];

export class Reports implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    const refresh = coalesce(() => {
      vscode.workspace.textDocuments
        .filter(({ uri }) => uri.scheme === scheme)
        .forEach(({ uri }) => this.changed.fire(uri));
      return Promise.resolve();
    });
    context.subscriptions.push(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      server.onDidChange(refresh),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.languageId === "while") {
          refresh();
        }
      }),
    );
  }

  async showTable(program: vscode.TextDocument): Promise<void> {
    const analysis = await pickAnalysis();
    if (analysis) {
      await open(program, `${analysis.toUpperCase()} table`, { analysis });
    }
  }

  async showWorking(program: vscode.TextDocument): Promise<void> {
    const analysis = await pickAnalysis();
    const working = analysis && (await vscode.window.showQuickPick(workings, { placeHolder: "What should be shown?" }));
    if (working) {
      await open(program, `${analysis.toUpperCase()} working`, { analysis, show: working.show });
    }
  }

  async provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    try {
      const { program, analysis, show } = JSON.parse(uri.query) as Subject;
      const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === program);
      if (!document) {
        return "The program is closed.";
      }
      const answer = show
        ? this.server.request("while/explain", document, { analysis, show }, token)
        : this.server.request("while/table", document, { analyses: [analysis] }, token);
      return (await answer).text;
    } catch (error) {
      return messageOf(error);
    }
  }
}

async function pickAnalysis(): Promise<string | undefined> {
  const items = Object.entries(analyses).map(([description, label]) => ({ label, description }));
  return (await vscode.window.showQuickPick(items, { placeHolder: "Which analysis?", matchOnDescription: true }))
    ?.description;
}

async function open(program: vscode.TextDocument, title: string, subject: Omit<Subject, "program">): Promise<void> {
  const query = JSON.stringify({ program: program.uri.toString(), ...subject });
  const uri = vscode.Uri.from({ scheme, path: `/${nameOf(program)}: ${title}`, query });
  // A language of its own switches off line numbers and wrapping: see `configurationDefaults` in package.json.
  const report = await vscode.languages.setTextDocumentLanguage(await vscode.workspace.openTextDocument(uri), scheme);
  await vscode.window.showTextDocument(report, { viewColumn: beside(program), preserveFocus: true, preview: false });
}
