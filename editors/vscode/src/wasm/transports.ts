// Connects VS Code's language client to the WebAssembly server.
import * as vscode from "vscode";
import { AbstractMessageReader, AbstractMessageWriter, type MessageTransports } from "vscode-languageclient";
import type { DataCallback, Disposable, Message } from "vscode-languageclient";
import { Supervisor } from "./supervisor";
import type { Platform } from "./thread";

export async function packedFile(context: vscode.ExtensionContext, name: string): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(context.extensionUri, "dist", name)));
}

export function transports(platform: Platform): MessageTransports {
  const reader = new Reader();
  const server = new Supervisor(platform, { message: (json) => reader.callback?.(JSON.parse(json) as Message) });
  return { reader, writer: new Writer(server) };
}

class Reader extends AbstractMessageReader {
  callback?: DataCallback;

  listen(callback: DataCallback): Disposable {
    this.callback = callback;
    return { dispose: () => (this.callback = undefined) };
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly server: Supervisor) {
    super();
  }

  write(message: Message): Promise<void> {
    this.server.send(message);
    return Promise.resolve();
  }

  end(): void {
    this.server.dispose();
  }

  override dispose(): void {
    super.dispose();
    this.end();
  }
}
