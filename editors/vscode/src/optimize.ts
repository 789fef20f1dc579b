// The optimized program, shown as a diff that can be applied.
import * as vscode from "vscode";
import { nameOf } from "./layout";
import { cancellable } from "./progress";
import { messageOf } from "./errors";
import type { Server } from "./server";

const scheme = "while-optimized";

interface Preview {
  program: vscode.TextDocument;
  version: number;
  text: string;
  uri: vscode.Uri;
}

export class Optimizer implements vscode.TextDocumentContentProvider {
  /** Only one preview is open at a time. */
  private latest?: Preview;

  constructor(
    context: vscode.ExtensionContext,
    private readonly server: Server,
  ) {
    context.subscriptions.push(vscode.workspace.registerTextDocumentContentProvider(scheme, this));
  }

  provideTextDocumentContent(): string {
    return this.latest?.text ?? "";
  }

  async preview(program: vscode.TextDocument): Promise<void> {
    const workDoneToken = crypto.randomUUID();
    const result = await cancellable(`Optimizing ${nameOf(program)}`, async (token, report) => {
      const listener = this.server.onProgress(workDoneToken, report);
      try {
        return await this.server.request("while/optimize", program, { workDoneToken }, token);
      } finally {
        listener?.dispose();
      }
    });
    if (!result) {
      return;
    }
    if (result.text === program.getText()) {
      void vscode.window.showInformationMessage(`Nothing to optimize in ${nameOf(program)}.`);
      return;
    }
    await closePreviews();
    const uri = vscode.Uri.from({ scheme, path: `/${workDoneToken}/optimized.while` });
    const preview = (this.latest = { program, version: result.version, text: result.text, uri });
    await vscode.commands.executeCommand("vscode.diff", program.uri, uri, `${nameOf(program)} ↔ optimized`, {
      preview: false,
    });
    void this.offer(preview, result.summary);
  }

  async apply(preview = this.latest): Promise<void> {
    if (!preview || preview.program.isClosed || preview.program.version !== preview.version) {
      throw new Error('The program has changed since this preview. Run "While: Optimize" again.');
    }
    const { program, text } = preview;
    const edit = new vscode.WorkspaceEdit();
    edit.replace(program.uri, program.validateRange(new vscode.Range(0, 0, program.lineCount, 0)), text);
    if (!(await vscode.workspace.applyEdit(edit))) {
      throw new Error(`${nameOf(program)} could not be changed.`);
    }
    await vscode.window.showTextDocument(program);
    await closePreviews();
  }

  private async offer(preview: Preview, summary: string): Promise<void> {
    if (await vscode.window.showInformationMessage(summary.trim().replaceAll("\n", "; "), "Apply")) {
      await this.apply(preview).catch((error: unknown) => vscode.window.showErrorMessage(messageOf(error)));
    }
  }
}

async function closePreviews(): Promise<void> {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  await vscode.window.tabGroups.close(
    tabs.filter(({ input }) => input instanceof vscode.TabInputTextDiff && input.modified.scheme === scheme),
  );
}
