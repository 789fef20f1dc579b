// The language server, in a worker, and CodeMirror's client for it.
import { LSPClient, type LSPClientExtension, type Transport } from "@codemirror/lsp-client";
import type { ClientCapabilities, ShowMessageParams } from "vscode-languageserver-protocol";
import { browserPlatform } from "../../vscode/src/browser/platform";
import type { Ask } from "../../vscode/src/protocol";
import type { Message } from "../../vscode/src/wasm/history";
import { errorCodes, Supervisor } from "../../vscode/src/wasm/supervisor";
import { element, tell } from "./dom";

export const uri = "file:///program.while";

const clientCapabilities: ClientCapabilities = {
  textDocument: {
    publishDiagnostics: { versionSupport: true, tagSupport: { valueSet: [1] } },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      resolveSupport: { properties: ["edit"] },
      dataSupport: true,
    },
  },
};

export class Connection {
  readonly client: LSPClient;
  private readonly server: Supervisor;

  constructor(extensions: LSPClientExtension[], busy: (isBusy: boolean) => void) {
    const handlers = new Set<(json: string) => void>();
    this.server = new Supervisor(browserPlatform(BUILT_IN.worker, compile()), {
      message: (json) => handlers.forEach((handler) => handler(json)),
      busy,
    });
    const transport: Transport = {
      send: (json) => this.server.send(JSON.parse(json) as Message),
      subscribe: (handler) => handlers.add(handler),
      unsubscribe: (handler) => handlers.delete(handler),
    };
    this.client = new LSPClient({
      // The longest that a timer can be. The user says when a request has taken too long.
      timeout: 2 ** 31 - 1,
      extensions: [{ clientCapabilities }, ...extensions],
      notificationHandlers: {
        "window/showMessage": (_, { message }: ShowMessageParams) => {
          tell(message);
          return true;
        },
      },
    }).connect(transport);
  }

  /** Asks about the program as it is now. */
  async request<Result>(method: string, params: object, signal?: AbortSignal): Promise<Result> {
    const all = { textDocument: { uri }, ...params };
    signal?.addEventListener("abort", () => this.client.cancelRequest(all));
    this.client.sync();
    try {
      return await this.client.request(method, all);
    } catch (error) {
      const { code, message } = error as { code?: number; message: string };
      if (code === errorCodes.internal) {
        tell(`${message} It starts again, and your text is kept.`);
      }
      throw new Error(message, { cause: error });
    }
  }

  asker(signal?: AbortSignal): Ask {
    return async (method, params) => {
      signal?.throwIfAborted();
      return this.request(method, params, signal);
    };
  }

  configure(tables: object): void {
    this.client.notification("workspace/didChangeConfiguration", { settings: { while: { tables } } });
  }

  interrupt(): void {
    this.server.interrupt();
  }
}

async function compile(): Promise<WebAssembly.Module> {
  const characters = atob(element("module").textContent);
  const packed = new Uint8Array(characters.length);
  for (let index = 0; index < packed.length; index++) {
    packed[index] = characters.charCodeAt(index);
  }
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}
