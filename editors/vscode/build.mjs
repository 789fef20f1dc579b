// Builds while-analyzer.vsix for this platform, with the server inside.
// WHILE_ANALYZER names a server binary to pack; without it a release build is made.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const here = import.meta.dirname;
const root = path.resolve(here, "../..");
const dist = path.join(here, "dist");
const binary = process.platform === "win32" ? "while-analyzer.exe" : "while-analyzer";

function buildServer() {
  const target = path.join(root, "target");
  execFileSync("cargo", ["build", "--release", "--locked", "--target-dir", target], { cwd: root, stdio: "inherit" });
  return path.join(target, "release", binary);
}

/** The licences of the npm packages in a bundle, which ask to be shipped with it. */
function licences(metafile) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  return [...new Set(folders)].sort().flatMap((folder) =>
    fs
      .readdirSync(path.join(here, folder))
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${path.basename(folder)}\n\n${fs.readFileSync(path.join(here, folder, name), "utf8")}`),
  );
}

const server = process.env.WHILE_ANALYZER || buildServer();
fs.rmSync(dist, { recursive: true, force: true });

const common = { absWorkingDir: here, bundle: true, outdir: dist, target: "es2022", logLevel: "warning" };
const { metafile } = await build({
  ...common,
  entryPoints: ["src/extension.ts"],
  platform: "node",
  external: ["vscode"],
  minify: true,
  metafile: true,
});
await build({ ...common, entryPoints: ["src/panel/panel.ts", "src/panel/panel.css"] });

fs.writeFileSync(path.join(dist, "third-party-licences.txt"), licences(metafile).join("\n\n"));
fs.copyFileSync(path.join(here, "src/panel/panel.html"), path.join(dist, "panel.html"));
fs.copyFileSync(path.join(root, "syntax/while.tmLanguage.json"), path.join(dist, "while.tmLanguage.json"));
fs.copyFileSync(server, path.join(dist, binary));

await createVSIX({
  cwd: here,
  packagePath: path.join(here, "while-analyzer.vsix"),
  target: `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
