// The programs of editors/typing.txt.
import fs from "node:fs";

const [, ...sections] = fs.readFileSync(new URL("../../typing.txt", import.meta.url), "utf8").split(/^== /m);
export const examples = sections.map((section) => {
  const [name, ...lines] = section.trim().split("\n");
  return { name, meaning: lines.pop().replace("≡ ", ""), lines };
});
export const keys = { "⇥": "Tab", "⌫": "Backspace", "␣": "Space" };
