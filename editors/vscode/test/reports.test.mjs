import assert from "node:assert/strict";
import { available } from "./programs.mjs";
import { suite } from "./suite.mjs";
import { eventually, expectText, textOf } from "./workbench.mjs";

const { code, scenario } = suite({
  files: {
    ".vscode/settings.json": "{}",
    "available.while": available,
    "table.while": available,
    "wide.while": "first := second+third+fourth+fifth;\nsixth := first*seventh*eighth;\nwrite sixth\n",
    "defined.while": "\nread a;\nb := a+1;\nwrite b\n",
  },
});
const report = (group = 1) => code.editor(group).locator(".view-line");

scenario("the table follows edits and settings", async () => {
  await code.open("table.while");
  await code.command("While: Show Analysis Table");
  await code.pick("Available expressions");
  const table = code.editor(1).locator(".view-line");
  await expectText(table, /\{a\+b, a\*b\}|\{a\*b, a\+b\}/);
  await code.goTo(1, 1);
  await code.insert("[z := p-q]9;\n");
  await expectText(table, /\{[^}]*p-q/);
  code.configure({ "while.tables.conditions": true });
  await expectText(table, /\{[^}]*y>a\+b/);
  code.configure({});
});

scenario("the working shows the equations", async () => {
  await code.open("available.while");
  await code.command("While: Show Working");
  await code.pick("Available expressions");
  await code.pick("Kill and gen, equations and iterations");
  await expectText(code.editor(1).locator(".view-line"), /AEentry\(3\) += AEexit\(2\) ∩ AEexit\(5\)/);
});

scenario("the working offers the panel's strategy and order, and the others", async () => {
  await code.open("available.while");
  await code.command("While: Show Flow Graph");
  await code.panel.locator("g.block").first().waitFor();
  await code.panel.locator("#stepping").check();
  await code.panel.locator("#order").selectOption("rpo");
  await expectText(code.panel.locator("#step"), /^Step 0 of/);
  for (const [choice, ...signs] of [
    ["Kill and gen, equations and iterations", /worklist/i, /postorder/],
    ["Iterations: round robin, text order", /^pass +step/m, /\btext\b/],
  ]) {
    await code.command("While: Show Working");
    await code.pick("Available expressions");
    await code.pick(choice);
    for (const sign of signs) {
      await expectText(report(), sign);
    }
  }
});

scenario("the working offers what only some analyses have", async () => {
  await code.open("available.while");
  await code.command("While: Show Working");
  await code.pick("Dominators");
  await code.pick("Dominators");
  await expectText(report(), /frontier/);
});

scenario("a table fits its editor, also when that is resized", async () => {
  const room = async () => {
    const editor = await code.editor(1).boundingBox();
    const ends = await report()
      .locator("> span")
      .evaluateAll((all) => all.map((line) => line.getBoundingClientRect().right));
    return editor.x + editor.width - Math.max(...ends);
  };
  const expectSnugFit = () =>
    eventually(async () => assert.ok((await room()) > 10 && (await room()) < 140, `${await room()} pixels are left`));
  await code.open("wide.while");
  await code.command("While: Show Analysis Table");
  await code.pick("Reaching definitions");
  await expectText(report(), /\(sixth,2\)/);
  await expectSnugFit();
  await code.page.setViewportSize({ width: 1900, height: 900 });
  await eventually(async () => assert.ok((await code.editor(1).boundingBox()).width > 700));
  await expectSnugFit();
  await code.page.setViewportSize({ width: 1400, height: 900 });
});

scenario("a typed definition is in the menus, and its table and graph follow its rules", async () => {
  const choices = code.panel.locator("#analysis option");
  await code.open("defined.while");
  await code.command("While: Show Flow Graph");
  await expectText(choices, /Live variables/);
  await code.goTo(1, 1);
  await code.page.keyboard.type("/* analysis Seen: What was read\nforward may\ngen([read x]l) = {x}\n*/");
  await expectText(choices, /What was read/);
  await code.panel.locator("#analysis").selectOption("seen");
  await expectText(code.panel.locator("text.facts"), /\{a\}/);

  await code.goTo(3, 21);
  await code.page.keyboard.type(" union");
  await code.panel.locator("#notice").waitFor();
  assert.equal(await code.panel.locator("g.block").count(), 3);
  await code.page.keyboard.type(" {l}");
  await expectText(code.panel.locator("text.facts"), /\{(a, 1|1, a)\}/);

  await code.command("While: Show Analysis Table");
  await code.pick("What was read");
  await expectText(report(), /\{(a, 1|1, a)\}/);
  await code.goTo(3, 31);
  await code.page.keyboard.type(" \\ {x}");
  await expectText(report(), /\{1\}/);
  assert.doesNotMatch(await textOf(report()), /\{a/);
});

scenario("a new exercise needs no open program, and the panel and the tables withhold its facts", async () => {
  await code.command("While: New Exercise");
  await code.pick("Live variables");
  await expectText(code.code, /--exercise/);
  await expectText(code.code, /LVentry\(1\) = \?/);
  await code.command("While: Show Flow Graph");
  await expectText(code.panel.locator("#notice"), /exercise/);
  assert.ok((await code.panel.locator("g.block").count()) >= 5);
  assert.ok(await code.panel.locator("#analysis").isHidden());
  await code.command("While: Show Analysis Table");
  await code.pick("Live variables");
  await expectText(report(), /exercise/);
  assert.doesNotMatch(await textOf(report()), /\{/);

  // The facts come back once the file is no exercise.
  await code.goTo(1, 1);
  await code.page.keyboard.press("Control+A");
  await code.insert("write a");
  await expectText(report(), /\{a\}/);
});
