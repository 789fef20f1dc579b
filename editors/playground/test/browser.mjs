// Real Chromium, offline, with the built page opened from its file.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const file = path.resolve(import.meta.dirname, "../../../dist/while-analyzer.html");
export const address = pathToFileURL(file).href;

export function launch() {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-quic",
      "--no-proxy-server",
      "--host-resolver-rules=MAP * ~NOTFOUND",
    ],
  });
}

export function linkTo(program, rest = "") {
  return `${address}#program=${encodeURIComponent(program)}${rest}`;
}
