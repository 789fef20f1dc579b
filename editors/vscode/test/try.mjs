// Tests editors/try. Desktop VS Code cannot be installed for tests, so a script that records its arguments stands in.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, test } from "node:test";
import { eventually } from "./workbench.mjs";

const root = path.resolve(import.meta.dirname, "../../..");
const script = path.join(root, "editors/try");
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "while-try-"));
after(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** Runs editors/try with no terminal, and with only the basic tools and `programs` on PATH. */
function run(args, programs = {}) {
  const bin = fs.mkdtempSync(path.join(scratch, "bin-"));
  for (const tool of ["bash", "dirname", "grep", "mkdir", "node", "uname"]) {
    fs.symlinkSync(execFileSync("sh", ["-c", `command -v ${tool}`], { encoding: "utf8" }).trim(), path.join(bin, tool));
  }
  for (const [name, body] of Object.entries(programs)) {
    fs.writeFileSync(path.join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  return spawnSync(script, args, { cwd: scratch, encoding: "utf8", env: { ...process.env, PATH: bin, DISPLAY: ":0" } });
}

test("with no suitable editor it prints the findings and says how to get one", () => {
  const { status, stdout } = run([], { nvim: "echo NVIM v0.7.2" });
  assert.equal(status, 0);
  assert.match(stdout, /redundant-expression/);
  assert.match(stdout, /Neovim is too old.*neovim\.io/);
  assert.match(stdout, /Get VS Code/);
});

test("a missing editor or file is refused", () => {
  for (const [args, message] of [
    [["nvim"], /Neovim is not installed/],
    [["absent.while"], /no file absent\.while/],
  ]) {
    const { status, stderr } = run(args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test("VS Code is only ever started with folders of its own", () => {
  const { status, stdout } = run([], { code: 'echo "code $*"', npm: 'echo "npm $*"' });
  assert.equal(status, 0);
  const apart = `code --user-data-dir ${root}/target/try/vscode --extensions-dir ${root}/target/try/extensions`;
  assert.deepEqual(stdout.match(/^(code|npm) .*/gm), [
    `npm --prefix ${root}/editors/vscode run --silent package`,
    `${apart} --install-extension ${root}/editors/vscode/while-analyzer.vsix --force`,
    `${apart} --new-window ${root}/examples/available-expressions.while`,
  ]);
});

test("in a terminal it opens real Neovim, without the user's configuration", async (context) => {
  const home = path.join(scratch, "home");
  fs.mkdirSync(path.join(home, ".config/nvim"), { recursive: true });
  fs.writeFileSync(path.join(home, ".config/nvim/init.lua"), "os.exit(1)");
  const env = { PATH: process.env.PATH, WHILE_ANALYZER: process.env.WHILE_ANALYZER, HOME: home, LANG: "C.UTF-8" };
  const tmux = (...args) =>
    execFileSync("tmux", ["-S", path.join(scratch, "tmux"), ...args], { env, encoding: "utf8" });
  const expectScreen = (pattern) => eventually(() => assert.match(tmux("capture-pane", "-p"), pattern));

  tmux("new-session", "-d", "-x", "140", "-y", "50", "bash", script);
  context.after(() => tmux("kill-server"));
  await expectScreen(/^I +\d+ while \[y > a\+b\]3/m);
  tmux("send-keys", "]d", "gra");
  await expectScreen(/1: Replace a\+b with x/);
  tmux("send-keys", "1", "Enter");
  await expectScreen(/\d+ while \[y > x\]3/);
  assert.deepEqual(fs.readdirSync(home, { recursive: true }).sort(), [
    ".config",
    ".config/nvim",
    ".config/nvim/init.lua",
  ]);
});
