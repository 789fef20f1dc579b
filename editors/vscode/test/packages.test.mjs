// The other tests run WebAssembly in Node.js. These run it in the browser, and run the native package.
import { describe } from "node:test";
import { available } from "./programs.mjs";
import { suite } from "./suite.mjs";
import { expectText, nativePackage } from "./workbench.mjs";

const files = { "available.while": available, "forever.while": "while true do skip" };

async function hoverAndDraw(code) {
  await code.open("available.while");
  await code.page.locator(".squiggly-info").waitFor();
  await code.goTo(2, 1);
  await code.expectHover(/Available expressions/i);
  await code.command("While: Show Flow Graph");
  await expectText(code.panel.locator("g.block"), /x := a\+b/);
}

describe("on the web", () => {
  const { code, scenario } = suite({
    files,
    settings: { "remote.extensionKind": { "while-analyzer.while-analyzer": ["web"] } },
    // Only an extension in Node.js would fail on this.
    machineSettings: { "while.server.path": "/no/such/while-analyzer" },
  });
  scenario("the server runs in the browser", () => hoverAndDraw(code));

  scenario("an endless run in the browser can be cancelled", async () => {
    await code.open("forever.while");
    await code.command("While: Run");
    const progress = code.page.locator(".notification-list-item", { hasText: "Running forever.while" });
    await progress.getByRole("button", { name: "Cancel" }).click();
    await progress.waitFor({ state: "detached" });
    await code.goTo(1, 16);
    await code.expectHover(/Available expressions/i);
  });
});

describe("the native package", () => {
  const { code, scenario } = suite({ files, vsix: nativePackage });
  scenario("the binary inside serves", () => hoverAndDraw(code));
});
