// The server under test, on the command line.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";

export const server =
  process.env.WHILE_ANALYZER || path.resolve(import.meta.dirname, "../../../target/debug/while-analyzer");

/** The edges of a program, which must be read without an error or a guess. */
export function flowOf(program) {
  const { stdout, stderr } = spawnSync(server, ["flow", "--format", "json", "-"], { input: program, encoding: "utf8" });
  assert.equal(stderr, "");
  return JSON.parse(stdout).flow;
}
