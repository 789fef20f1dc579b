// Types the programs of editors/typing.txt.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { flowOf } from "./server.mjs";
import { suite } from "./suite.mjs";
import { examples, keys } from "./typed.mjs";
import { eventually, expectText } from "./workbench.mjs";

const openLoop = "while x > 0 do\n  x := x-1;\n  y := 1";

const { code, scenario } = suite({
  keepsEditors: true,
  files: {
    "typed.while": "x := 1+1",
    "suggested.while": "sum := 1\n",
    "written.while": "while x > 0 do\n    x := x-1;\n    y := 1\nif y > 0 then\n  y := 2\nfi",
    "open.while": `${openLoop}\n  `,
  },
});
const suggestions = () => code.page.locator(".suggest-widget.visible .monaco-list-row");

/** Hints show that the server is up, and with it the suggestions. */
scenario("the editor is ready", async () => {
  await code.open("typed.while");
  await expectText(code.code, /2/);
});

for (const { name, lines, meaning } of examples) {
  // A pause lets suggestions appear. The others are typed in haste, so that keys overtake the indenting.
  const pause = /whole program|suggestion/.test(name) ? 400 : 0;
  scenario(name, async () => {
    await code.open("typed.while");
    await code.page.keyboard.press("Control+A");
    await code.page.keyboard.press("Backspace");
    for (const line of lines) {
      const [, byHand, text] = line.match(/^ *([⇥⌫␣]*)(.*)/u);
      if (byHand) {
        // Who indents by hand looks where the cursor is first.
        const by = { "⇥": 2, "⌫": -2, "␣": 1 };
        const column = [...byHand].reduce((at, key) => at - by[key], line.search(/[^ ]/) + 1);
        await expectText(code.cursor, new RegExp(`^Ln ${lines.indexOf(line) + 1}, Col ${column}$`));
      }
      for (const key of byHand) {
        await code.page.keyboard.press(keys[key]);
      }
      await code.page.keyboard.type(text, { delay: pause / 20 });
      await sleep(pause);
      await code.page.keyboard.press("Enter");
    }
    const expected = lines.join("\n").replace(/[⇥⌫␣]/gu, "");
    await eventually(() => assert.equal(code.read("typed.while").trimEnd(), expected));
    assert.deepEqual(flowOf(code.read("typed.while")), flowOf(meaning));
  });
}

scenario("with a suggestion showing, Enter breaks the line and Tab takes it", async () => {
  await code.open("suggested.while");
  await code.goTo(2, 1);
  for (const [text, key] of [
    ["x := su", "Tab"],
    ["; x := su", "Enter"],
  ]) {
    await code.page.keyboard.type(text);
    await suggestions().filter({ hasText: "sum" }).waitFor();
    await code.page.keyboard.press(key);
  }
  await code.expectFile("suggested.while", "sum := 1\nx := sum; x := su\n");
});

scenario("a new line in a written body stays in it", async () => {
  await code.open("written.while");
  for (const [line, column] of [
    [5, 9],
    [2, 14],
    [1, 15],
  ]) {
    await code.goTo(line, column);
    await code.page.keyboard.type("\nskip");
    await eventually(() => assert.match(code.read("written.while").split("\n")[line], /skip/));
  }
  await code.expectFile(
    "written.while",
    "while x > 0 do\n    skip\n    x := x-1;\n    skip\n    y := 1\nif y > 0 then\n  y := 2\n  skip\nfi",
  );
});

async function toggleAutoSaveTo(value) {
  await code.command("File: Toggle Auto Save");
  await eventually(() => {
    // VS Code leaves the default out of the file.
    const { "files.autoSave": saved = "afterDelay" } = JSON.parse(code.read("../data/User/settings.json"));
    assert.equal(saved, value);
  });
}

scenario("a closing word moves at once, and undo takes its typing back", async () => {
  // A save between the key and the move would make them two steps to undo.
  await toggleAutoSaveTo("off");
  await code.open("open.while");
  await code.goTo(4, 3);
  await code.page.keyboard.type("od");
  await expectText(code.code, /^od$/m);
  await code.page.keyboard.press("Control+S");
  await code.expectFile("open.while", `${openLoop}\nod`);
  await code.page.keyboard.press("Control+Z");
  await code.page.keyboard.type("z");
  await code.page.keyboard.press("Control+S");
  await code.expectFile("open.while", `${openLoop}\n  z`);
  await toggleAutoSaveTo("afterDelay");
});
