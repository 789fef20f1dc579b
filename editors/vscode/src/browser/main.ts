// The extension on the web, where no binary can run.
import type * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/browser";
import { activateWith } from "../extension";
import { packedFile, transports } from "../wasm/transports";
import { browserPlatform } from "./platform";

export { deactivate } from "../extension";

export function activate(context: vscode.ExtensionContext): void {
  activateWith(context, async (options) => {
    const platform = browserPlatform(
      await packedFile(context, "browser/worker.js"),
      WebAssembly.compile(await packedFile(context, "server.wasm")),
    );
    return new LanguageClient("while", "While Analyzer", () => Promise.resolve(transports(platform)), options);
  });
}
