// Work that does not end, a server that fails, and the deepest programs.
import assert from "node:assert/strict";
import { linkTo } from "./browser.mjs";
import { eventually, scenario } from "./suite.mjs";

/** Makes the server's worker trap or hang once it is sent `word`. The next worker is sound again. */
async function sabotage(user, word, how) {
  await eventually(() => assert.equal(user.page.workers().length, 1));
  await user.page.workers()[0].evaluate(
    ([word, how]) => {
      const receiving = {};
      const get = Object.getOwnPropertyDescriptor(MessageEvent.prototype, "data").get;
      const { decode } = TextDecoder.prototype;
      Object.defineProperty(MessageEvent.prototype, "data", {
        get() {
          return (receiving.text = get.call(this));
        },
      });
      TextDecoder.prototype.decode = function (bytes) {
        while (receiving.text.includes(word)) {
          if (how === "trap") {
            throw new WebAssembly.RuntimeError("unreachable");
          }
        }
        return decode.call(this, bytes);
      };
    },
    [word, how],
  );
}

scenario("an endless run leaves the editor working, and can be stopped", async (user) => {
  await user.open(linkTo("x := 0; while true do x := 1-x", "&view=run"));
  await user.click("▶ Run");
  await user.expect("#busy", /Working/);
  await user.click("Explain");
  await user.expect(".hover", /Block 1/);
  await user.click("Stop");
  await user.expect("#outcome", /^Stopped\.$/);
  await eventually(() => assert.equal(user.page.workers().length, 1));
  await user.type("write 6*7");
  await user.press("ControlOrMeta+Enter");
  await user.expect("#outcome pre", /^42$/);
});

scenario("a slow request can be stopped, and gives way to an edit", async (user) => {
  await user.open(linkTo("x := a+b", "&analysis=ae"));
  await user.expect("text.facts", /a\+b/);
  await sabotage(user, "while/table", "hang");
  await user.tab("Table");
  await user.click("Stop");
  await user.expect("#table", /Stopped/);
  await user.tab("Working");
  await user.expect("#working", /kill and gen/);
  await sabotage(user, "while/table", "hang");
  await user.tab("Table");
  await user.expect("#busy", /Working/);
  await user.type("y := c+d");
  await user.expect("#table", /\{c\+d\}/);
});

scenario("after a trap the server starts again, with the text and the options", async (user) => {
  await user.open(linkTo("", "&analysis=lv&tables.liveAtExit=all"));
  await user.type("kept := 1");
  await user.expect("text.facts", /\{kept\}/);
  await sabotage(user, "while/table", "trap");
  await user.tab("Table");
  await user.expect("#message", /failed.*unreachable.*starts again/);
  await user.tab("Graph");
  await user.tab("Table");
  await user.expect("#table td", /kept := 1\n∅\n\{kept\}/);

  await sabotage(user, "didChange", "trap");
  await user.page.locator(".cm-content").press("End");
  await user.page.keyboard.type("2");
  await user.expect("#findings", /not analysed until you change it/);
  await user.expect("#table", /not analysed until you change it/);
  await user.page.keyboard.type("3");
  await user.expect("#table td", /kept := 123\n∅\n\{kept\}/);
  await user.expect("#findings", /^$/);
});

const depth = 999;
const deepPrograms = {
  loops: `${"while x > 0 do ".repeat(depth)}x := x-1`,
  branches: `${"if x > 0 then ".repeat(depth)}x := x-1`,
  groups: `${"(".repeat(depth)}x := x-1${")".repeat(depth)}`,
  brackets: `x := ${"(1+".repeat(depth - 1)}x${")".repeat(depth - 1)}`,
  negations: `if ${"not ".repeat(depth - 1)}x > 0 then x := x-1`,
};
for (const [name, program] of Object.entries(deepPrograms)) {
  scenario(`the deepest legal nesting works: ${name}`, async (user) => {
    await user.open(linkTo(`y := x; ${program}`, "&analysis=lv"));
    await user.expect("text.facts", /\{x\}/);
    await user.click("Explain");
    await user.expect(".hover", /Block 1/);
    await user.tab("Table");
    await user.expect("#table h3", /Live variables/);
    await user.tab("Optimize");
    await user.expect("#optimized", /nothing to optimize|y := x/);
    await user.press("ControlOrMeta+Enter");
    await user.expect("#outcome", /Final values/);
    await user.click("Format");
    await user.expect(".cm-line >> nth=1", /\S/);
    await user.expect("#findings .error, #message", /^$/);
  });
}
