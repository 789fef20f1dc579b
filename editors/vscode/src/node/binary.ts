// Finding the server's binary.
import { execFile } from "node:child_process";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import * as os from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { messageOf } from "../errors";
import { configuredPath } from "../server";

/**
 * The one that the settings name, or else the one inside the extension, if there is one. In an untrusted workspace
 * VS Code hides the workspace's value: package.json lists the setting as restricted.
 */
export function chosenBinary(context: vscode.ExtensionContext): string | undefined {
  const configured = configuredPath().replace(/^~(?=[/\\])/, () => os.homedir());
  if (!configured) {
    const packed = context.asAbsolutePath(`dist/while-analyzer${process.platform === "win32" ? ".exe" : ""}`);
    return existsSync(packed) ? packed : undefined;
  }
  // A relative path must not reach into a folder that the user has not trusted.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  return /[/\\]/.test(configured) ? path.resolve(folder ?? os.homedir(), configured) : configured;
}

/** The path of `name`, once that has proved to be the server. The client's own report of a failed start says little. */
export async function checked(name: string): Promise<string> {
  const command = path.isAbsolute(name) ? name : findOnPath(name);
  const missing = new Error(`There is no While server at ${name}.`);
  if (!command) {
    throw missing;
  }
  const { stdout } = await promisify(execFile)(command, ["--version"], { timeout: 30_000 }).catch((error: unknown) => {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw isMissing ? missing : new Error(`Cannot start ${command}: ${messageOf(error)}.`);
  });
  if (!stdout.startsWith("while-analyzer")) {
    throw new Error(`Cannot start ${command}: it is another program.`);
  }
  return command;
}

/**
 * Looks only in the absolute folders of PATH. Left to itself, the system would also look in the current folder, which
 * is the workspace's: Windows always does, and others do for an entry such as `.` or `bin`.
 */
function findOnPath(name: string): string | undefined {
  const endings = process.platform === "win32" ? ["", ".exe", ".com"] : [""];
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, "$1"))
    .filter((folder) => path.isAbsolute(folder))
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
