// Builds the extension, in one of two kinds.
//
//   node build.mjs              while-analyzer.vsix for this platform, with the binary that WHILE_ANALYZER names, or
//                               else with a release build
//   node build.mjs WASM FILE    FILE for every platform, with what editors/wasm has written into the folder WASM
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { crates, licences, npmPackages } from "./licences.mjs";

const here = import.meta.dirname;
const root = path.resolve(here, "../..");
const dist = path.join(here, "dist");
const binary = process.platform === "win32" ? "while-analyzer.exe" : "while-analyzer";
const [wasm, packagePath = path.join(here, "while-analyzer.vsix")] = process.argv
  .slice(2)
  .map((name) => path.resolve(name));

function buildServer() {
  const target = path.join(root, "target");
  execFileSync("cargo", ["build", "--release", "--locked", "--target-dir", target], { cwd: root, stdio: "inherit" });
  return path.join(target, "release", binary);
}

function bundle(options) {
  const common = { absWorkingDir: here, bundle: true, outdir: dist, outbase: "src", target: "es2022" };
  return build({
    ...common,
    loader: { ".html": "text" },
    minify: true,
    metafile: true,
    logLevel: "warning",
    ...options,
  });
}

const server = wasm ? path.join(wasm, "server_bg.wasm") : process.env.WHILE_ANALYZER || buildServer();
fs.rmSync(dist, { recursive: true, force: true });

const bundles = [await bundle({ entryPoints: { panel: "src/panel/main.ts" } })];
await bundle({ entryPoints: ["src/panel/panel.css"], outbase: "src/panel" });
for (const platform of ["node", "browser"]) {
  bundles.push(
    await bundle({ entryPoints: [`src/${platform}/main.ts`], platform, format: "cjs", external: ["vscode"] }),
  );
  if (wasm) {
    const alias = { "while-analyzer-wasm": path.join(wasm, "server.js") };
    await bundle({ entryPoints: [`src/${platform}/worker.ts`], platform, alias });
  }
}

const packages = [...npmPackages(here, ...bundles), ...crates({ isWasm: Boolean(wasm) })];
fs.writeFileSync(path.join(dist, "third-party-licences.txt"), licences(packages));
fs.copyFileSync(path.join(root, "syntax/while.tmLanguage.json"), path.join(dist, "while.tmLanguage.json"));
fs.copyFileSync(server, path.join(dist, wasm ? "server.wasm" : binary));

await createVSIX({
  cwd: here,
  packagePath,
  target: wasm ? undefined : `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
