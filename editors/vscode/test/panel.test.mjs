import assert from "node:assert/strict";
import { available, constants } from "./programs.mjs";
import { suite } from "./suite.mjs";
import { eventually, expectText, textOf } from "./workbench.mjs";

const { code, scenario } = suite({
  files: {
    ".vscode/settings.json": "{}",
    "available.while": available,
    "constants.while": constants,
    "edit.while": available,
    "shrink.while": available,
    "counter.while": "x := 0;\nwhile x < 10 do x := x+1\n",
    "wide.while":
      "if a > 0 then first := 1 else if b > 0 then second := 2 else third := 3;\nskip;\nskip;\nskip;\nwrite c\n",
    "markup.while": 'write "<b>&amp;</b>"\n',
    "large.while": "x := x+1;\n".repeat(3000),
  },
});
const find = (selector) => code.panel.locator(selector);
const block = (label) => find(`g.block[data-label="${label}"]`);
const expectBlocks = (count) => eventually(async () => assert.equal(await find("g.block").count(), count));
const facts = () => textOf(find("text.facts"));

async function showGraph(name) {
  await code.open(name);
  await code.command("While: Show Flow Graph");
  await find("g.block").first().waitFor();
}

async function step(button, number) {
  await find(button).click();
  await expectText(find("#step"), new RegExp(`^Step ${number} of`));
}

async function lastStep() {
  return Number((await textOf(find("#step"))).match(/of (\d+)/)[1]);
}

scenario("the graph follows an edit and keeps its zoom", async () => {
  await showGraph("edit.while");
  await expectBlocks(5);
  await find("#zoom-in").click();
  await expectText(find("#zoom-fit"), /125%/);
  const { width } = await block(1).locator(".shape").boundingBox();
  await code.goTo(1, 1);
  await code.insert("[z := 0]9;\n");
  await expectText(block(9), /z := 0/);
  await expectBlocks(6);
  assert.equal(Math.round((await block(1).locator(".shape").boundingBox()).width), Math.round(width));
});

scenario("the panel comes back as it was after being hidden", async () => {
  await showGraph("available.while");
  await find("#stepping").check();
  await expectText(find("#step"), /^Step 0 of/);
  await step("#forward", 1);
  const fitted = await textOf(find("#zoom-fit"));
  await find("#zoom-out").click();
  const zoom = await textOf(find("#zoom-fit"));
  assert.notEqual(zoom, fitted);
  await code.command("While: Show Analysis Table");
  await code.pick("Live variables");
  await expectText(code.editor(1).locator(".view-line"), /LVentry/);
  await code.command("While: Show Flow Graph");
  await expectText(find("#step"), /^Step 1 of/);
  await expectText(find("#zoom-fit"), new RegExp(zoom));
});

scenario("a click selects the block's source, and the cursor highlights its block", async () => {
  await showGraph("available.while");
  await block(4).click();
  await expectText(code.cursor, /Ln 4, Col 14 \(11 selected\)/);
  await code.goTo(2, 3);
  await expectText(find("g.block.cursor"), /^\s*[^\n]*y := a\*b[^\n]*\s*$/);
});

scenario("the graph shows the chosen analysis, for the program being edited", async () => {
  await showGraph("available.while");
  assert.equal(await facts(), "");
  await find("#analysis").selectOption("rd");
  await expectText(find("text.facts"), /\(a,\?\)/);
  await code.open("constants.while");
  await expectBlocks(6);
  await find("#analysis").selectOption("cp");
  await expectText(find("text.facts"), /w=6, x=5/);
  code.configure({ "while.tables.constants": "flat" });
  await eventually(async () => assert.doesNotMatch(await facts(), /x ?= ?5/));
  code.configure({});
});

scenario("stepping goes forward and back, and ends at the table", async () => {
  await showGraph("available.while");
  await find("#analysis").selectOption("ae");
  await expectText(find("text.facts"), /a\+b/);
  const solution = await facts();

  await find("#stepping").check();
  await expectText(find("#step"), /^Step 0 of/);
  const start = await facts();
  assert.notEqual(start, solution);
  assert.deepEqual(await find("#worklist code").allTextContents(), ["1", "2", "3", "4", "5"]);

  await step("#forward", 1);
  assert.equal(await find("g.block.visited").getAttribute("data-label"), "1");
  assert.deepEqual(await find("#worklist code").allTextContents(), ["2", "3", "4", "5"]);
  assert.deepEqual(await find("#changed code").allTextContents(), ["1"]);
  assert.match(await textOf(find("text.facts.changed")), /\{a\+b\}/);

  assert.match(await textOf(find("#equations")), /AEexit\(1\) += .*∅.*\{a\+b\}/);

  assert.equal(await find("#equations .changed").last().textContent(), "{a+b}");

  await step("#back", 0);
  assert.equal(await facts(), start);

  const last = await lastStep();
  await step("#last", last);
  assert.equal(await facts(), solution);
  assert.match(await textOf(find("#worklist")), /empty/);
  await code.page.keyboard.press("ArrowLeft");
  await expectText(find("#step"), new RegExp(`^Step ${last - 1} of`));

  await find("#strategy").selectOption("round-robin");
  await find("#worklist").waitFor({ state: "hidden" });
  await step("#last", await lastStep());
  assert.equal(await facts(), solution);
});

scenario("a step shows a widening as such", async () => {
  await showGraph("counter.while");
  await find("#analysis").selectOption("interval");
  await find("#stepping").check();
  await expectText(find("#step"), /^Step 0 of/);
  const shown = [];
  for (let next = 1; next <= (await lastStep()); next++) {
    await step("#forward", next);
    shown.push(await textOf(find("#equations")));
  }
  assert.match(shown.join("\n"), /∇.*∞/);
});

scenario("the graph fits the panel until it is zoomed", async () => {
  const overflow = () =>
    find("#canvas").evaluate((it) => [it.scrollWidth > it.clientWidth, it.scrollHeight > it.clientHeight]);
  await showGraph("wide.while");
  assert.deepEqual(await overflow(), [false, false]);
  await find("#analysis").selectOption("rd");
  await expectText(find("text.facts"), /\(third,5\)/);
  assert.deepEqual(await overflow(), [false, false]);
  await find("#zoom-in").click();
  assert.ok((await overflow()).includes(true));
});

scenario("basic blocks are drawn as one, and select all their source", async () => {
  await showGraph("available.while");
  await find("#basic-blocks").check();
  await expectBlocks(3);
  await block(4).click();
  await expectText(code.cursor, /^Ln 5, Col 14 \(26 selected\)/);
  await find("#stepping").check();
  await expectBlocks(5);
});

scenario("stepping survives an edit that leaves fewer steps", async () => {
  await showGraph("shrink.while");
  await find("#stepping").check();
  await expectText(find("#step"), /^Step 0 of/);
  await step("#last", await lastStep());
  await code.goTo(1, 1);
  await code.page.keyboard.press("Control+A");
  await code.insert("skip");
  await expectText(find("#step"), /^Step 1 of 1$/);
  await expectBlocks(1);
});

scenario("program text stays text, under a strict policy", async () => {
  await showGraph("markup.while");
  assert.match(await textOf(block(1)), /<b>&amp;<\/b>/);
  assert.equal(await find("#canvas b").count(), 0);
  const policy = await find('meta[http-equiv="Content-Security-Policy"]').getAttribute("content");
  assert.match(policy, /^default-src 'none';/);
  assert.doesNotMatch(policy, /unsafe|connect-src|img-src/);
});

scenario("a large program shows the part around the cursor", async () => {
  await showGraph("large.while");
  await expectText(find("#notice"), /too large/);
  assert.equal(await block(2500).count(), 0);
  await code.goTo(2500, 1);
  await find('g.block.cursor[data-label="2500"]').waitFor();
  assert.equal(await block(1).count(), 0);
});

scenario("the graph takes its colours from the theme", async () => {
  const red = () =>
    find("text.code")
      .first()
      .evaluate((text) => Number(text.ownerDocument.defaultView.getComputedStyle(text).fill.match(/\d+/)[0]));
  await showGraph("available.while");
  assert.ok((await red()) < 100, "dark text on the light theme");
  code.configure({ "workbench.colorTheme": "Default Dark Modern" });
  await eventually(async () => assert.ok((await red()) > 150, "light text on the dark theme"));
});
