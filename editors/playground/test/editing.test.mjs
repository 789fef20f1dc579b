import assert from "node:assert/strict";
import { examples, keys } from "../../vscode/test/typed.mjs";
import { linkTo } from "./browser.mjs";
import { scenario } from "./suite.mjs";

const loop = "x := a+b;\ny := a*b;\nwhile y > a+b do (\n  a := a+1;\n  x := a+b\n)";

scenario("typing a program, reading a hover, taking the fix, and reloading", async (user) => {
  await user.open();
  await user.type(loop.replace(/^ +/gm, ""));
  await user.expectProgram(loop);
  await user.expect(".token-keyword", /^while\ndo$/);
  await user.expect(".hint", /\[\n\]1\n\[\n\]2/);
  await user.expect("#findings", /Line 3a\+b is already computed on every path to here, at 1 and 5/);

  await user.page.locator(".cm-lintRange-info").first().hover();
  await user.expect(".hover", /Available: computed on every path, at 1 and 5/);
  await user.page.locator(".hover .link", { hasText: "5" }).first().click();
  await user.expect("g.block.cursor", /x := a\+b.*5/);

  await user.click("Fix…");
  await user.expect(".actions", /Optimize the whole file/);
  await user.page.locator("#findings").getByText("Fix…").click();
  await user.page.getByRole("menuitem", { name: "Replace a+b with x" }).click();
  const fixed = loop.replace("y > a+b", "y > x");
  await user.expectProgram(fixed);
  await user.expect("#findings", /^$/);

  await user.page.reload();
  await user.expectProgram(fixed);
  await user.expect("#canvas", /y > x/);
});

scenario("the keyboard alone explains, fixes, undoes and steps", async (user) => {
  await user.open(linkTo(loop));
  const tabTo = async (selector) => {
    for (let count = 0; (await user.page.locator(`${selector}:focus`).count()) === 0; count++) {
      assert.ok(count < 40, `Tab does not reach ${selector}`);
      await user.press("Tab");
    }
  };
  await user.expect("#findings", /already computed/);
  await tabTo("#graph-tab");
  await user.press("ArrowRight");
  await user.expect("#table", /Available expressions/);
  await user.press("ArrowLeft");
  await user.page.locator("#programs").focus();
  await tabTo(".cm-content");
  await user.press("ControlOrMeta+i");
  await user.expect(".hover", /Block 1/);
  await user.press("Escape");
  await user.expect(".hover", /^$/);
  await user.press("F8", "ControlOrMeta+.");
  await user.expect(".actions :focus", /Replace a\+b with x/);
  await user.press("ArrowDown", "Enter");
  await user.expect(".cm-content", /t1 := a\+b/);
  await user.press("ControlOrMeta+z");
  await user.expectProgram(loop);

  await user.press("Escape");
  await tabTo("#stepping");
  await user.press("Space");
  await user.expect("#step", /Step 0/);
  await user.press("ArrowRight");
  await user.expect("#step", /Step 1/);
  await user.expectProgram(loop);
});

scenario("Tab takes a suggestion, Enter does not, and Format and rename work", async (user) => {
  await user.open();
  await user.type("total:=1;\nx:=tot");
  await user.expect(".cm-tooltip-autocomplete", /total/);
  await user.press("Enter");
  await user.expectProgram("total:=1;\nx:=tot\n");
  await user.page.keyboard.type("y:=to");
  await user.expect(".cm-tooltip-autocomplete", /total/);
  await user.page.keyboard.type("ta", { delay: 200 });
  await user.press("Tab");
  await user.expectProgram("total:=1;\nx:=tot\ny:=total");
  await user.expect(".hint", /→ 1/);
  await user.click("Format");
  await user.expect(".cm-content", /total := 1/);
  await user.press("ControlOrMeta+Home", "F2");
  await user.page.getByLabel("New name").fill("sum");
  await user.press("Enter");
  await user.expect(".cm-content:focus", /sum := 1.*y := sum/);
});

scenario("typing keeps what is typed, and indents it as the other editors do", async (user) => {
  await user.open();
  for (const { name, lines } of examples) {
    await user.type("");
    for (const line of lines) {
      const [, byHand, text] = line.match(/^ *([⇥⌫␣]*)(.*)/u);
      await user.press(...[...byHand].map((key) => keys[key]));
      await user.page.keyboard.type(`${text}\n`);
    }
    assert.equal((await user.text()).trimEnd(), lines.join("\n").replace(/[⇥⌫␣]/gu, ""), name);
  }
});
