// The extension on the web, where no binary can run.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/browser";
import { activateWith } from "../extension";
import { moduleBytes, transports } from "../wasm/transports";
import { browserPlatform } from "./platform";

export { deactivate } from "../extension";

export function activate(context: vscode.ExtensionContext): void {
  const script = vscode.Uri.joinPath(context.extensionUri, "dist/browser/worker.js").toString(true);
  activateWith(context, async (options) => {
    const platform = browserPlatform(script, WebAssembly.compile(await moduleBytes(context)));
    return new LanguageClient("while", "While Analyzer", () => Promise.resolve(transports(platform)), options);
  });
}
