// The licences of what goes into a bundle, which ask to be shipped with it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "../..");

/** The npm packages in the bundles that esbuild has made in `folder`. */
export function npmPackages(folder, ...results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap((file) => file.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  return [...new Set(folders)].map((relative) => {
    const home = path.resolve(folder, relative);
    return { ...JSON.parse(fs.readFileSync(path.join(home, "package.json"), "utf8")), home };
  });
}

/** The crates in the server, which is built for WebAssembly or else for this computer. */
export function crates({ isWasm }) {
  const cargo = (...words) =>
    execFileSync("cargo", [...words, "--locked"], { cwd: root, encoding: "utf8", maxBuffer: 1 << 26 });
  const target = isWasm ? "wasm32-unknown-unknown" : cargo("version", "--verbose").match(/^host: (.*)/m)[1];
  const features = isWasm ? ["--no-default-features"] : [];
  const tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", `--target=${target}`, ...features);
  const linked = new Set(tree.match(/^\S+ \S+/gm));
  return JSON.parse(cargo("metadata", "--format-version=1", `--filter-platform=${target}`, ...features))
    .packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map((crate) => ({ ...crate, home: path.dirname(crate.manifest_path) }));
}

/** Each text once, under the names of all that use it. */
export function licences(packages) {
  const users = new Map();
  for (const { name, version, license, home } of packages) {
    const files = fs.readdirSync(home, { withFileTypes: true });
    const texts = files
      .filter((file) => file.isFile() && /^(licen[cs]e|copying|copyright|notice|unlicense)/i.test(file.name))
      .map((file) => fs.readFileSync(path.join(home, file.name), "utf8").replaceAll("\r", "").trim());
    for (const text of texts.length > 0 ? texts : [`Licensed under ${license}.`]) {
      users.set(text, [...(users.get(text) ?? []), `${name} ${version}`]);
    }
  }
  const sections = [...users].map(([text, names]) => `== ${names.join(", ")}\n\n${text}\n`);
  return ["== The Rust standard library\n\nLicensed under MIT OR Apache-2.0.\n", ...sections].join("\n");
}
