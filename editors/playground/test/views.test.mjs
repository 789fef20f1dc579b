import assert from "node:assert/strict";
import fs from "node:fs";
import { linkTo } from "./browser.mjs";
import { scenario } from "./suite.mjs";

const examples = new URL("../../../examples/", import.meta.url);

scenario("it opens on facts, and steps the solver", async (user) => {
  await user.open();
  await user.expect("text.facts", /\{a\+b, a\*b\}/);
  await user.page.getByLabel("Step through").check();
  await user.expect("#step", /^Step 0 of \d+$/);
  await user.click("Next ›");
  await user.expect("g.block.visited", /x := a\+b/);
  await user.expect("text.facts.changed", /\{a\+b\}/);
  await user.click("End");
  await user.expect("#step", /^Step (\d+) of \1$/);
  await user.expect("#worklist", /^empty$/);
  await user.page.locator('g.block[data-label="4"]').click();
  await user.page.keyboard.type("skip");
  await user.expect("#canvas", /skip/);
});

scenario("the menu has every example, and each is drawn", async (user) => {
  await user.open();
  for (const name of fs.readdirSync(examples).filter((name) => name.endsWith(".while"))) {
    await user.page.locator("#programs").selectOption(name);
    const text = fs.readFileSync(new URL(name, examples), "utf8");
    assert.deepEqual(await user.download("Save"), { name, text });
    await user.page.locator("g.block").first().waitFor();
  }
});

scenario("tables and the working follow the analysis and the options, and are exported", async (user) => {
  await user.open(linkTo("x := a+b; y := b+a", "&analysis=ae&view=table"));
  await user.expect("#table td", /y := b\+a\n\{a\+b\}\n\{a\+b, b\+a\}$/);
  await user.click("Options");
  await user.page.getByLabel("Commutative").selectOption("yes");
  await user.expect("#table td", /\{a\+b\}\n\{a\+b\}$/);
  await user.page.getByLabel("Narrowing").fill("many");
  await user.press("Tab");
  await user.expect("#message", /narrowing/);
  await user.page.getByLabel("Narrowing").fill("1");
  await user.page.getByLabel("Thresholds").fill("0, 10");
  await user.click("Dismiss");
  await user.page.reload();
  await user.expect("#show-options", /3 changed/);
  await user.expect("#table td", /\{a\+b\}\n\{a\+b\}$/);
  await user.expect("#message", /^$/);

  await user.page.locator("#analysis").selectOption("lv");
  await user.expect("#table h3", /Live variables/);
  assert.match((await user.download("↓ LaTeX")).text, /\\documentclass.*Live variables.*\\end\{document\}/s);
  await user.tab("Working");
  await user.expect("#working h3", /kill and gen\n.*equations\n.*iterations/);
  await user.page.locator("#sections").selectOption("equations");
  await user.expect("#working h3", /^Live variables: equations$/);
  await user.tab("Graph");
  const picture = await user.download("↓ SVG");
  assert.equal(picture.name, "link-lv-graph.svg");
  assert.match(picture.text, /^<svg.*\{a, b\}/s);
  assert.match((await user.download("↓ LaTeX")).text, /\\begin\{tikzpicture\}/);
});

scenario("optimizing and running", async (user) => {
  await user.open(linkTo("read n;\nx := 2*3;\nwrite x*n+k", "&view=optimize"));
  await user.expect("#optimized del", /x := 2\*3/);
  await user.click("Apply to the program");
  await user.expectProgram("read n;\nwrite 6*n+k");
  await user.expect("#optimized", /nothing to optimize/);
  await user.tab("Run");
  await user.page.getByLabel("k =").fill("-2");
  await user.page.getByRole("textbox", { name: "Input" }).fill("7");
  await user.press("Enter");
  await user.expect("#outcome pre", /^40$/);
  await user.type("write A[1]");
  await user.page.getByLabel("A =").fill("5, 6");
  await user.press("Enter");
  await user.expect("#outcome pre", /^6$/);
  await user.type("x := ");
  await user.expect("#outcome", /errors/);
});

scenario("a random exercise gives nothing away, and says so", async (user) => {
  await user.open();
  await user.click("Exercise…");
  await user.page.locator("#exercise-analysis").selectOption("lv");
  await user.click("Start");
  await user.expect(".cm-content", /--exercise.*LVentry\(1\) = \?/);
  await user.expect("#notice", /exercise/i);
  await user.expect("text.facts", /^$/);
  for (const tab of ["Table", "Working", "Optimize"]) {
    await user.tab(tab);
    await user.expect(".report", /^[^{]*exercise[^{]*$/i);
  }
  await user.page.locator("#programs").selectOption("available-expressions.while");
  await user.tab("Graph");
  await user.expect("text.facts", /a\+b/);
});

scenario(
  "on a phone nothing sticks out, and the theme and the size are kept",
  async (user) => {
    await user.open();
    for (const tab of ["Table", "Working", "Optimize", "Run", "Graph"]) {
      await user.tab(tab);
      await user.expect("[role=tabpanel]", /a\+b|a =/);
      assert.equal(await user.page.locator("html").evaluate((html) => html.scrollWidth), 360, tab);
    }
    const look = () =>
      user.page.locator("html").evaluate((html) => {
        const { colorScheme, fontSize } = html.ownerDocument.defaultView.getComputedStyle(html);
        return `${colorScheme} ${fontSize}`;
      });
    assert.equal(await look(), "dark 16px");
    await user.click("Light or dark");
    await user.click("Larger text");
    await user.page.reload();
    assert.equal(await look(), "light 18.4px");
  },
  { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme: "dark" },
);
