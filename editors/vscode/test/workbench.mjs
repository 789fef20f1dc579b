// Drives real VS Code (code-server in Chromium) with the packaged extension installed, as a user would.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium } from "playwright-core";
import { eventually, patience } from "./waiting.mjs";

export { eventually };

export const nativePackage = path.resolve(import.meta.dirname, "../while-analyzer.vsix");
const universalPackage = path.resolve(import.meta.dirname, "../../../dist/while-analyzer.vsix");

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.colorTheme": "Default Light Modern",
  "files.autoSave": "afterDelay",
  "files.autoSaveDelay": 50,
  "editor.minimap.enabled": false,
  "chat.commandCenter.enabled": false,
  "telemetry.telemetryLevel": "off",
  "security.workspace.trust.startupPrompt": "never",
};

/** The text of all that `locator` finds. The editor draws spaces as no-break spaces. */
export async function textOf(locator) {
  return (await locator.allTextContents()).join("\n").replaceAll("\u00a0", " ");
}

export function expectText(locator, pattern) {
  return eventually(async () => assert.match(await textOf(locator), pattern));
}

export class Workbench {
  home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "while-vscode-")));
  folder = path.join(this.home, "course");

  /**
   * `files` maps the names in the opened folder to their text. `env` is added to VS Code's environment. The window is
   * a remote one, which takes `while.server.path` from `machineSettings` and not from the user's `settings`.
   */
  async start({
    files,
    vsix = universalPackage,
    settings = {},
    machineSettings = {},
    env = {},
    trustEverything = true,
    viewport = { width: 1400, height: 900 },
    scale = 1,
  }) {
    Object.entries(files).forEach(([name, text]) => write(path.join(this.folder, name), text));
    write(path.join(this.home, "data/User/settings.json"), JSON.stringify({ ...quietSettings, ...settings }));
    write(path.join(this.home, "data/Machine/settings.json"), JSON.stringify(machineSettings));
    const address = await this.#serve(vsix, trustEverything, env);
    this.browser = await chromium.launch({
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      args: [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      ],
    });
    this.page = await this.browser.newPage({ viewport, deviceScaleFactor: scale });
    this.page.setDefaultTimeout(patience);
    await this.page.goto(`${address}?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-item").first().waitFor();
  }

  async #serve(vsix, trustEverything, ownEnv) {
    assert.ok(process.env.CODE_SERVER, "Run these tests with editors/test, which installs VS Code.");
    // With VSCODE_CLI, as when it is started from a terminal, VS Code takes no PATH from a login shell.
    const env = { ...process.env, ...ownEnv, VSCODE_CLI: "1", EXTENSIONS_GALLERY: "{}", TMPDIR: this.home };
    for (const kind of ["CONFIG", "DATA", "CACHE", "STATE"]) {
      env[`XDG_${kind}_HOME`] = path.join(this.home, kind.toLowerCase());
    }
    // Set in VS Code's own terminal, where it would send the command to that window.
    delete env.VSCODE_IPC_HOOK_CLI;
    const common = [
      process.env.CODE_SERVER,
      `--user-data-dir=${this.home}/data`,
      `--extensions-dir=${this.home}/extensions`,
    ];
    execFileSync(process.execPath, [...common, "--install-extension", vsix], { env });
    const without = ["telemetry", "update-check", "getting-started-override", "proxy"];
    const flags = [...without, ...(trustEverything ? ["workspace-trust"] : [])].map((name) => `--disable-${name}`);
    this.server = spawn(process.execPath, [...common, "--bind-addr=127.0.0.1:0", "--auth=none", ...flags], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    // A group of its own lets `stop` end its children too, but keeps Ctrl+C from reaching it.
    process.once("exit", () => this.#kill());
    let log = "";
    [this.server.stdout, this.server.stderr].forEach((stream) => stream.on("data", (chunk) => (log += chunk)));
    return eventually(() => log.match(/http:\/\/127\.0\.0\.1:\d+\//)?.[0] ?? assert.fail(`No address in: ${log}`));
  }

  #kill() {
    const running = this.server?.exitCode === null && this.server.signalCode === null;
    return running && process.kill(-this.server.pid, "SIGKILL");
  }

  async stop() {
    await this.browser?.close();
    if (this.#kill()) {
      await once(this.server, "exit");
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  /** The first editor group's text, with its hints. */
  get code() {
    return this.editor(0).locator(".view-line");
  }

  editor(group) {
    return this.page.locator(".editor-group-container").nth(group);
  }

  get panel() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  get notifications() {
    return this.page.locator(".notification-list-item-message");
  }

  read(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** Waits until the file, which is saved after each edit, holds exactly `text`. */
  expectFile(name, text) {
    return eventually(() => assert.equal(this.read(name), text));
  }

  async open(name) {
    // The list can move under the click, when a file or a banner appears.
    await eventually(async () => {
      await this.page.locator(".explorer-item", { hasText: name }).dblclick();
      await this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor({ timeout: 3000 });
    });
    await this.page.locator("#status\\.editor\\.mode", { hasText: "While" }).waitFor();
  }

  async closeAll() {
    await this.page.keyboard.press("Escape");
    await this.command("View: Close All Editor Groups");
    await this.page.locator(".tab").first().waitFor({ state: "detached" });
  }

  /** A command is listed only once its extension is active, so the palette is reopened until it is. */
  async command(title) {
    await eventually(async () => {
      await this.#quickInput(`>${title}`);
      await this.#row(title).waitFor({ timeout: 3000 });
    });
    await this.#row(title).click();
  }

  /** Waits until the question has gone, since the next menu reuses its rows and may have the same label. */
  async pick(label) {
    const box = this.page.locator(".quick-input-box");
    await this.#row(label).waitFor();
    const question = await box.locator("input").getAttribute("placeholder");
    await this.#row(label).click();
    await box.getByPlaceholder(question, { exact: true }).waitFor({ state: "hidden" });
  }

  #row(label) {
    return this.page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first();
  }

  async #quickInput(text) {
    const input = this.page.locator(".quick-input-box input");
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await input.fill(text, { timeout: 3000 });
    });
  }

  async answer(prompt, text) {
    await expectText(this.page.locator(".quick-input-message"), prompt);
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  async goTo(line, column) {
    await eventually(async () => {
      await this.editor(0).locator(".tab.active").click();
      await this.#quickInput(`:${line}:${column}`);
      await this.page.locator(".quick-input-list", { hasText: `Go to line ${line} ` }).waitFor({ timeout: 3000 });
      await this.page.keyboard.press("Enter");
      await this.page.locator(".quick-input-widget").waitFor({ state: "hidden", timeout: 3000 });
      await this.cursor.getByText(new RegExp(`^Ln ${line}, Col ${column}$`)).waitFor({ timeout: 3000 });
    });
  }

  /** The status bar's "Ln 3, Col 7". */
  get cursor() {
    return this.page.locator("#status\\.editor\\.selection");
  }

  /** Inserts text in one go, with no automatic brackets or completion. */
  async insert(text) {
    await this.page.keyboard.insertText(text);
  }

  /** Asks for the hover at the cursor until it matches: one asked for while the server starts stays empty. */
  async expectHover(pattern) {
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+K");
      await this.page.keyboard.press("Control+I");
      await eventually(
        async () => assert.match(await textOf(this.page.locator(".monaco-hover:visible")), pattern),
        3000,
      );
    });
  }

  /** Opens the menu of fixes at the cursor and returns the entry `title`. */
  async quickFix(title) {
    const entry = this.page.locator(".action-widget .monaco-list-row.action", { hasText: title });
    await eventually(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await entry.waitFor({ timeout: 3000 });
    });
    return entry;
  }

  /** Replaces the folder's settings. */
  configure(settings) {
    write(path.join(this.folder, ".vscode/settings.json"), JSON.stringify(settings));
  }
}

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}
