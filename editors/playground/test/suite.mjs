import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { eventually, patience } from "../../vscode/test/waiting.mjs";
import { address, launch } from "./browser.mjs";

export { eventually };

let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

/** The page as a user has it. */
export class Playground {
  constructor(page) {
    this.page = page;
  }

  async open(url = address) {
    await this.page.goto(url);
    await this.page.locator(".cm-content").waitFor();
  }

  /** The lines in view, without hints. */
  text() {
    return this.page.locator(".cm-line").evaluateAll((lines) => {
      const copies = lines.map((line) => line.cloneNode(true));
      copies.forEach((line) => line.querySelectorAll(".hint, .cm-placeholder").forEach((hint) => hint.remove()));
      return copies.map((line) => line.textContent).join("\n");
    });
  }

  expectProgram(text) {
    return eventually(async () => assert.equal(await this.text(), text));
  }

  expect(selector, pattern) {
    const shown = () => this.page.locator(`${selector} >> visible=true`).allTextContents();
    return eventually(async () => assert.match((await shown()).join("\n"), pattern));
  }

  click(name) {
    return this.page.getByRole("button", { name, exact: true }).first().click();
  }

  tab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  async press(...keys) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Replaces the program, key by key. */
  async type(text) {
    await this.page.locator(".cm-content").focus();
    await this.press("ControlOrMeta+a", "Backspace");
    await this.page.keyboard.type(text);
  }

  upload(name, bytes) {
    return this.page.locator("#file").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(bytes) });
  }

  async download(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(button)]);
    return { name: download.suggestedFilename(), text: fs.readFileSync(await download.path(), "utf8") };
  }
}

/**
 * Each scenario has a browser profile of its own. It also fails on any request, uncaught error or breach of the content
 * security policy, and then leaves a screenshot.
 */
export function scenario(name, steps, options = {}) {
  test(name, async (report) => {
    const context = await browser.newContext({ offline: true, viewport: { width: 1400, height: 850 }, ...options });
    const problems = [];
    context.on(
      "request",
      (request) =>
        request.url().startsWith(address) || /^(blob|data):/.test(request.url()) || problems.push(request.url()),
    );
    context.on("weberror", (error) => problems.push(error.error().stack));
    context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    context.setDefaultTimeout(patience);
    const page = await context.newPage();
    try {
      await steps(new Playground(page), problems);
      assert.deepEqual(problems, []);
    } catch (error) {
      const picture = path.join(os.tmpdir(), `while-failed-${name.replace(/\W+/g, "-")}.png`);
      await page.screenshot({ path: picture });
      report.diagnostic(`Screenshot: ${picture} ${problems.join("\n")}`);
      throw error;
    } finally {
      await context.close();
    }
  });
}
