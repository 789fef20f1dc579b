import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { available } from "./programs.mjs";
import { suite } from "./suite.mjs";
import { eventually, textOf } from "./workbench.mjs";

const server = process.env.WHILE_ANALYZER || path.resolve(import.meta.dirname, "../dist/while-analyzer");

const { code, scenario } = suite({
  trustEverything: false,
  files: {
    ".vscode/settings.json": JSON.stringify({ "while.server.path": "./own-server" }),
    "own-server": `#!/bin/sh\necho "$1" >> "$0.log"\nexec '${server}' "$@"\n`,
    "available.while": available,
  },
});

scenario("a folder's own server runs only once the folder is trusted", async () => {
  const script = path.join(code.folder, "own-server");
  fs.chmodSync(script, 0o755);
  await code.open("available.while");
  await code.page.locator(".squiggly-info").waitFor();
  assert.ok(!fs.existsSync(`${script}.log`));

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
