import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after } from "node:test";
import { available } from "./programs.mjs";
import { server } from "./server.mjs";
import { suite } from "./suite.mjs";
import { eventually, textOf } from "./workbench.mjs";

const logging = `#!/bin/sh\necho "$1" >> "$0.log"\nexec '${server}' "$@"\n`;

const bin = fs.mkdtempSync(path.join(os.tmpdir(), "while-bin-"));
fs.writeFileSync(path.join(bin, "planted"), logging, { mode: 0o755 });
after(() => fs.rmSync(bin, { recursive: true }));

const { code, scenario } = suite({
  trustEverything: false,
  // The system would find the folder's `planted` by this entry, as Windows does without it.
  env: { PATH: `.:${bin}:${process.env.PATH}` },
  machineSettings: { "while.server.path": "planted" },
  files: {
    planted: logging,
    ".vscode/settings.json": JSON.stringify({ "while.server.path": "./own-server" }),
    "own-server": logging,
    "available.while": available,
  },
});

scenario("a folder's own server runs only once the folder is trusted", async () => {
  const script = path.join(code.folder, "own-server");
  const planted = path.join(code.folder, "planted");
  [script, planted].forEach((file) => fs.chmodSync(file, 0o755));
  await code.open("available.while");
  await code.page.locator(".squiggly-info").waitFor();
  assert.ok(!fs.existsSync(`${script}.log`));
  assert.ok(!fs.existsSync(`${planted}.log`), "a bare name is not looked up in the folder");
  assert.match(fs.readFileSync(path.join(bin, "planted.log"), "utf8"), /lsp/);

  await code.command("Workspaces: Manage Workspace Trust");
  await code.page
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await eventually(() => assert.match(fs.readFileSync(`${script}.log`, "utf8"), /lsp/));
  await code.open("available.while");
  await code.goTo(2, 1);
  await code.page.locator(".squiggly-info").waitFor();
  assert.equal(await textOf(code.notifications), "");
  await code.expectHover(/Available expressions/i);
});
