// Finding a program by its bare name.
import { accessSync, constants, statSync } from "node:fs";
import * as path from "node:path";

/**
 * Looks only in the absolute folders of PATH. Left to itself, the system would also look in the current folder, which
 * is the workspace's: Windows always does, and others do for an entry such as `.` or `bin`.
 */
export function findOnPath(name: string): string | undefined {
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
