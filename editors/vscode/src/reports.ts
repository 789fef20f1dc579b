// The analysis table and the working, as read-only documents that follow the program.
import * as vscode from "vscode";
import { coalesce } from "./coalesce";
import { beside, charactersAcross, nameOf } from "./layout";
import { pickAnalysis, pickWorking } from "./menus";
import type { View } from "./messages";
import type { Working } from "./protocol";
import { messageOf } from "./errors";
import type { Server } from "./server";

const scheme = "while-report";

/** Kept in the report's URI, so that an open report survives a reload of the window. */
interface Subject extends Working {
  program: string;
  analysis: string;
}

export class Reports implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  /** By URI, the characters that fit across each visible report. */
  private widths = new Map<string, number | undefined>();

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
    // No event tells that an editor has been resized.
    const measure = coalesce(() => this.measure());
    const timer = setInterval(measure, 500);
    context.subscriptions.push(
      { dispose: () => clearInterval(timer) },
      vscode.window.onDidChangeVisibleTextEditors(measure),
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
    const analysis = await pickAnalysis(await this.server.request("while/analyses", program, {}));
    if (analysis) {
      await open(program, `${analysis.name.toUpperCase()} table`, { analysis: analysis.name });
    }
  }

  async showWorking(program: vscode.TextDocument, stepping: View["stepping"]): Promise<void> {
    const analysis = await pickAnalysis(await this.server.request("while/analyses", program, {}));
    const working = analysis && (await pickWorking(analysis, stepping));
    if (working) {
      await open(program, `${analysis.name.toUpperCase()} working`, { analysis: analysis.name, ...working });
    }
  }

  async provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    try {
      const { program, analysis, ...working } = JSON.parse(uri.query) as Subject;
      const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === program);
      if (!document) {
        return "The program is closed.";
      }
      const width = this.widths.get(uri.toString());
      const answer = working.show
        ? this.server.request("while/explain", document, { analysis, ...working, width }, token)
        : this.server.request("while/table", document, { analyses: [analysis], width }, token);
      return (await answer).text;
    } catch (error) {
      return messageOf(error);
    }
  }

  private async measure(): Promise<void> {
    const old = this.widths;
    const reports = vscode.window.visibleTextEditors.filter(({ document }) => document.uri.scheme === scheme);
    const widths = await Promise.all(
      reports.map(({ viewColumn }) => charactersAcross(viewColumn ?? vscode.ViewColumn.One)),
    );
    this.widths = new Map(reports.map(({ document }, index) => [document.uri.toString(), widths[index]]));
    for (const { uri } of reports.map(({ document }) => document)) {
      if (old.get(uri.toString()) !== this.widths.get(uri.toString())) {
        this.changed.fire(uri);
      }
    }
  }
}

async function open(program: vscode.TextDocument, title: string, subject: Omit<Subject, "program">): Promise<void> {
  const query = JSON.stringify({ program: program.uri.toString(), ...subject });
  const uri = vscode.Uri.from({ scheme, path: `/${nameOf(program)}: ${title}`, query });
  // A language of its own switches off line numbers and the like: see `configurationDefaults` in package.json.
  const report = await vscode.languages.setTextDocumentLanguage(await vscode.workspace.openTextDocument(uri), scheme);
  await vscode.window.showTextDocument(report, { viewColumn: beside(program), preserveFocus: true, preview: false });
}
