// Builds the playground as one file:  node build.mjs WASM FILE, where WASM is the folder that editors/wasm has filled.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { crates, licences, npmPackages } from "../vscode/licences.mjs";

const mostBytes = 5_000_000;
const here = import.meta.dirname;
const [wasm, file] = process.argv.slice(2).map((name) => path.resolve(name));
const read = (name) => fs.readFileSync(path.resolve(here, name), "utf8");
const textOf = ({ outputFiles }) => outputFiles[0].text;
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

function bundle(entry, options) {
  const common = { absWorkingDir: here, bundle: true, minify: true, write: false, metafile: true, logLevel: "warning" };
  return build({
    ...common,
    entryPoints: [entry],
    target: ["es2022", "safari16.4"],
    legalComments: "none",
    ...options,
  });
}

const examples = fs
  .readdirSync(path.join(here, "../../examples"))
  .filter((name) => name.endsWith(".while"))
  .map((name) => ({ name, text: read(`../../examples/${name}`) }));
const tableOptions = JSON.parse(read("../vscode/package.json"))
  .contributes.configuration.flatMap(({ properties }) => Object.entries(properties))
  // A page has no other files to take definitions from.
  .filter(([name]) => name.startsWith("while.tables.") && name !== "while.tables.define")
  .map(([name, schema]) => ({ ...schema, name: name.replace("while.tables.", "") }));
const alias = { "while-analyzer-wasm": path.join(wasm, "server.js") };
const worker = textOf(await bundle("../vscode/src/browser/worker.ts", { alias }));
const editorStyle = textOf(await bundle("src/styles/editor.css"));
const script = await bundle("src/main.ts", {
  define: { BUILT_IN: JSON.stringify({ examples, tableOptions, worker, editorStyle }) },
});
const style = textOf(await bundle("src/styles/page.css"));
// Within a script element, this would change how its end is found.
const code = textOf(script).replaceAll("<!--", "\\x3C!--");

const slots = {
  policy: [
    "default-src 'none'",
    `script-src ${hash(code)} 'wasm-unsafe-eval'`,
    `style-src ${hash(style)}`,
    "worker-src blob:",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; "),
  style: `<style>${style}</style>`,
  panel: read("../vscode/src/panel/controls.html"),
  licences: licences([...npmPackages(here, script), ...crates({ isWasm: true })])
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;"),
  module: gzipSync(fs.readFileSync(path.join(wasm, "server_bg.wasm")), { level: 9 }).toString("base64"),
  script: `<script>${code}</script>`,
};
const page = read("src/page.html").replace(/<!-- (\w+) -->|{{(\w+)}}/g, (_, markup, text) => slots[markup ?? text]);
const bytes = Buffer.byteLength(page);
if (bytes > mostBytes) {
  throw new Error(`The page has ${bytes} bytes, and may have ${mostBytes}.`);
}
fs.writeFileSync(file, page);
console.log(`${file}: ${(bytes / 1e6).toFixed(2)} MB`);
