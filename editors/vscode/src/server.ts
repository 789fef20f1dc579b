// Starting the language server and sending it requests.
import * as vscode from "vscode";
import type { BaseLanguageClient, LanguageClientOptions } from "vscode-languageclient";
import { LSPErrorCodes, ResponseError, State, WorkDoneProgress } from "vscode-languageclient";
import { messageOf } from "./errors";
import type { Requests } from "./protocol";

/** Makes a client that is not yet started. How it reaches a server depends on where the extension runs. */
export type MakeClient = (options: LanguageClientOptions) => Promise<BaseLanguageClient>;

/** On the web, a folder has a scheme of its own. Other schemes are for copies, such as an old version in git. */
const folderSchemes = vscode.workspace.workspaceFolders?.map(({ uri }) => uri.scheme) ?? [];
const programs = [...new Set(["file", "untitled", ...folderSchemes])].map((scheme) => ({ language: "while", scheme }));

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(programs, document) > 0;
}

export class Server {
  private client?: BaseLanguageClient;
  /** Restarts wait for each other, and requests wait for them. */
  private ready = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("While Analyzer", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when answers may differ although no text has: after a start, or a change of settings. */
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    private readonly makeClient: MakeClient,
  ) {
    context.subscriptions.push(
      this.log,
      this.changed,
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("while.server.path")) {
          void this.restart();
        } else if (event.affectsConfiguration("while")) {
          void this.sendSettings();
        }
      }),
    );
  }

  restart(): Promise<void> {
    this.ready = this.ready.then(async () => {
      await this.stop();
      await this.start();
      this.changed.fire();
    });
    return this.ready;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.warn(messageOf(error)));
  }

  async request<Method extends keyof Requests>(
    method: Method,
    document: vscode.TextDocument | undefined,
    params: Requests[Method]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    await this.ready;
    if (!this.client?.isRunning()) {
      throw new Error('The While server is not running. Try the command "While: Restart Server".');
    }
    const textDocument = document && this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const all = { ...params, textDocument };
    try {
      return await (token ? this.client.sendRequest(method, all, token) : this.client.sendRequest(method, all));
    } catch (error) {
      // The server gives up a long request when an edit comes.
      if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) {
        return this.request(method, document, params, token);
      }
      throw error;
    }
  }

  onProgress(workDoneToken: string, report: (message?: string) => void): vscode.Disposable | undefined {
    return this.client?.onProgress(WorkDoneProgress.type, workDoneToken, (progress) => report(progress.message));
  }

  private async start(): Promise<void> {
    try {
      this.client = await this.makeClient({
        documentSelector: programs,
        initializationOptions: settings,
        outputChannel: this.log,
        // `sendSettings` does this, in order with restarts and with the redrawing that follows.
        middleware: { workspace: { didChangeConfiguration: () => Promise.resolve() } },
      });
      this.client.onDidChangeState(({ newState }) => {
        if (newState === State.Running) {
          this.changed.fire();
        }
      });
      await this.client.start();
    } catch (error) {
      void explainFailedStart(messageOf(error));
    }
  }

  private async sendSettings(): Promise<void> {
    await this.ready;
    if (this.client?.isRunning()) {
      await this.client.sendNotification("workspace/didChangeConfiguration", { settings: { while: settings() } });
      this.changed.fire();
    }
  }
}

export function configuredPath(): string {
  return vscode.workspace.getConfiguration("while").get("server.path", "").trim();
}

function settings(): object {
  const all = vscode.workspace.getConfiguration("while");
  return Object.fromEntries(["tables", "hover", "hints", "diagnostics"].map((group) => [group, all.get(group)]));
}

async function explainFailedStart(problem: string): Promise<void> {
  const advice = configuredPath()
    ? "Correct the setting while.server.path, or clear it to use the server inside the extension."
    : "Build the extension on this computer, or set while.server.path to a while-analyzer binary.";
  if (await vscode.window.showErrorMessage(`${problem} ${advice}`, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "while.server.path");
  }
}
