// The extension on a desktop or a remote machine. It runs a binary if it has or is given one, and else WebAssembly.
import { Worker } from "node:worker_threads";
import type * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { activateWith } from "../extension";
import type { Platform } from "../wasm/thread";
import { packedFile, transports } from "../wasm/transports";
import { chosenBinary, checked } from "./binary";

export { deactivate } from "../extension";

export function activate(context: vscode.ExtensionContext): void {
  activateWith(context, async (options) => {
    const binary = chosenBinary(context);
    if (binary) {
      return new LanguageClient("while", "While Analyzer", { command: await checked(binary), args: ["lsp"] }, options);
    }
    const platform: Platform = {
      module: WebAssembly.compile(await packedFile(context, "server.wasm")),
      spawn: (onAnswer) =>
        new Worker(context.asAbsolutePath("dist/node/worker.js"))
          .on("message", onAnswer)
          .on("error", (error) => onAnswer({ trap: String(error) })),
    };
    return new LanguageClient("while", "While Analyzer", () => Promise.resolve(transports(platform)), options);
  });
}
