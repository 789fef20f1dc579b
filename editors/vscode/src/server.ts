// Starting the language server and sending it requests.
import { execFile } from "node:child_process";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient, LSPErrorCodes, ResponseError, State, WorkDoneProgress } from "vscode-languageclient/node";
import { findOnPath } from "./binary";
import type { Requests } from "./protocol";

export const programs = ["file", "untitled"].map((scheme) => ({ language: "while", scheme }));

export function isProgram(document: vscode.TextDocument): boolean {
  return vscode.languages.match(programs, document) > 0;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export class Server {
  private client?: LanguageClient;
  /** Restarts wait for each other, and requests wait for them. */
  private ready = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("While Analyzer", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when answers may differ although no text has: after a start, or a change of settings. */
  readonly onDidChange = this.changed.event;

  constructor(private readonly context: vscode.ExtensionContext) {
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
    document: vscode.TextDocument,
    params: Requests[Method]["params"],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]["result"]> {
    await this.ready;
    if (!this.client?.isRunning()) {
      throw new Error('The While server is not running. Try the command "While: Restart Server".');
    }
    const textDocument = this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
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
    const name = this.binary();
    const command = path.isAbsolute(name) ? name : findOnPath(name);
    if (!command) {
      void explainFailedStart(name, { code: "ENOENT" });
      return;
    }
    try {
      // The client's own report of a failed start does not say what to do about it.
      const { stdout } = await promisify(execFile)(command, ["--version"], { timeout: 30_000 });
      if (!stdout.startsWith("while-analyzer")) {
        throw new Error("it is another program");
      }
      this.client = new LanguageClient(
        "while",
        "While Analyzer",
        { command, args: ["lsp"] },
        {
          documentSelector: programs,
          initializationOptions: settings,
          outputChannel: this.log,
          // `sendSettings` does this, in order with restarts and with the redrawing that follows.
          middleware: { workspace: { didChangeConfiguration: () => Promise.resolve() } },
        },
      );
      this.client.onDidChangeState(({ newState }) => {
        if (newState === State.Running) {
          this.changed.fire();
        }
      });
      await this.client.start();
    } catch (error) {
      void explainFailedStart(command, error);
    }
  }

  /** In an untrusted workspace VS Code hides the workspace's value: package.json lists the setting as restricted. */
  private binary(): string {
    const configured = configuredPath().replace(/^~(?=[/\\])/, () => os.homedir());
    if (!configured) {
      return this.context.asAbsolutePath(`dist/while-analyzer${process.platform === "win32" ? ".exe" : ""}`);
    }
    // A relative path must not reach into a folder that the user has not trusted.
    const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
    return /[/\\]/.test(configured) ? path.resolve(folder ?? os.homedir(), configured) : configured;
  }

  private async sendSettings(): Promise<void> {
    await this.ready;
    if (this.client?.isRunning()) {
      await this.client.sendNotification("workspace/didChangeConfiguration", { settings: { while: settings() } });
      this.changed.fire();
    }
  }
}

function configuredPath(): string {
  return vscode.workspace.getConfiguration("while").get("server.path", "").trim();
}

function settings(): object {
  const all = vscode.workspace.getConfiguration("while");
  return Object.fromEntries(["tables", "hover", "hints", "diagnostics"].map((group) => [group, all.get(group)]));
}

async function explainFailedStart(command: string, error: unknown): Promise<void> {
  const missing = (error as NodeJS.ErrnoException | undefined)?.code === "ENOENT";
  const problem = missing ? `There is no While server at ${command}.` : `Cannot start ${command}: ${messageOf(error)}.`;
  const advice = configuredPath()
    ? "Correct the setting while.server.path, or clear it to use the server inside the extension."
    : "Build the extension on this computer, or set while.server.path to a while-analyzer binary.";
  if (await vscode.window.showErrorMessage(`${problem} ${advice}`, "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "while.server.path");
  }
}
