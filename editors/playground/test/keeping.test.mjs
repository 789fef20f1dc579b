// Links, files, and what the browser keeps. The literal links and entries here stand for those that users have stored.
import assert from "node:assert/strict";
import { address, linkTo } from "./browser.mjs";
import { eventually, Playground, scenario } from "./suite.mjs";

async function chooseOwn(user, name) {
  const option = user.page.locator('optgroup[label="Your programs"] option', { hasText: name });
  await user.page.locator("#programs").selectOption(await option.getAttribute("value"));
}

scenario("a link opens with its facts, and destroys nothing", async (user) => {
  await user.open();
  await user.type("mine := 1");
  await user.open(`${address}#program=x%20%3A%3D%20a+b%3B%0D%0Ay%20%3A%3D%20x&analysis=rd&later=ignored`);
  await user.expectProgram("x := a+b;\ny := x");
  await user.expect("text.facts", /\(x,1\), \(y,2\)/);
  await user.page.locator(".cm-content").press("ControlOrMeta+End");
  await user.page.keyboard.type("+1");
  await user.page.reload();
  await user.expectProgram("x := a+b;\ny := x+1");
  await user.expect("text.facts", /\(x,1\)/);
  await chooseOwn(user, "available-expressions");
  await user.expectProgram("mine := 1");

  user.page.once("dialog", (question) => question.accept());
  await user.click("Delete");
  await user.expectProgram("x := a+b;\ny := x+1");
  assert.equal(await user.page.locator('optgroup[label="Your programs"] option').count(), 1);
});

scenario("the link that the page makes brings all back", async (user) => {
  const program = "// 100% (ℓ & #)\nif ? then x := 1 else x := 2;\nwrite x";
  await user.open(linkTo(program, "&analysis=cp&view=table&tables.constants=flat"));
  await user.click("Link…");
  const link = await user.page.locator("#link").inputValue();
  assert.match(link, /#program=[\w%.~-]+&analysis=cp&view=table&tables\.constants=flat$/);
  const other = new Playground(await user.page.context().newPage());
  await other.open(link);
  await other.expectProgram(program);
  await other.expect("#table tr:last-child", /write xnothing known/);
});

scenario("a broken or oversized link gets a message", async (user) => {
  await user.open();
  await user.type("mine := 1");
  const links = [
    ["program=x%20%3", /broken.*cut short/],
    ["program=%ff", /broken/],
    ["program=if%20a%20&&%20b", /broken.*%26/],
    ["analysis=rd", /broken.*no program/],
    [`program=${"x".repeat(200_000)}`, /too long/],
  ];
  for (const [fragment, message] of links) {
    for (const isFresh of [false, true]) {
      await (isFresh ? user.page.goto("about:blank") : undefined);
      await user.open(`${address}#${fragment}`);
      await user.expect("#message", message);
      await user.expectProgram("mine := 1");
      await user.click("Dismiss");
    }
  }
  await user.open(linkTo("x := 1", "&analysis=nonsense"));
  await user.expect("#notice", /nonsense/);
  await user.expect("g.block", /x := 1/);
});

scenario("a stranger's text stays text", async (user) => {
  const markup = "<img src=x onerror=alert(1)></script></text><b>[a](javascript:alert(1))![b](x)`<i>`";
  const program = `write "${markup}";\nx := 1+1;\n// AEentry(1) = {${markup}}`;
  const foreign = user.page.locator("img:not(.cm-widgetBuffer), b, i, a, iframe, body script:not(body > script)");
  const hostile = encodeURIComponent(markup);
  await user.open(
    linkTo(program, `&analysis=${hostile}&view=${hostile}&tables.constants=${hostile}&tables.__proto__=1`),
  );
  await user.expect("#notice", /<img src=x/);
  await user.expect("#message", /<img src=x/);
  await user.expect("#canvas", /<img src=x/);
  assert.equal(await foreign.count(), 0);
  await user.page.locator(".token-keyword", { hasText: "write" }).hover();
  await user.page.locator(".token-string").first().hover();
  await user.expect(".hover", /<img src=x/);
  assert.equal(await foreign.count(), 0);
  await user.page.locator("#analysis").selectOption("lv");
  for (const tab of ["Graph", "Table", "Working", "Optimize", "Run"]) {
    await (tab === "Run" ? user.press("ControlOrMeta+Enter") : user.tab(tab));
    await user.expect("[role=tabpanel]", /<img src=x/);
    assert.equal(await foreign.count(), 0, tab);
  }
});

scenario("the policy refuses a script and a style that are not the page's", async (user, problems) => {
  await user.open();
  await user.page.locator("body").evaluate((body) => {
    for (const [tag, textContent] of [
      ["script", "document.body.remove()"],
      ["style", "body { display: none }"],
    ]) {
      body.append(Object.assign(body.ownerDocument.createElement(tag), { textContent }));
    }
  });
  await user.expect("text.facts", /a\+b/);
  assert.equal(problems.splice(0).filter((problem) => problem.includes("Content Security Policy")).length, 2);
});

scenario("two tabs that edit one program both keep their text", async (user) => {
  await user.open();
  const other = new Playground(await user.page.context().newPage());
  await other.open();
  await user.type("first := 1");
  await user.page.reload();
  await other.type("second := 2");
  await other.page.reload();
  await user.page.reload();
  await user.expectProgram("first := 1");
  await other.expectProgram("second := 2");
});

scenario("stored programs are read, and damaged ones are passed over", async (user) => {
  await user.open();
  await user.page.evaluate(() => {
    const program = `{"name":"old.while","text":"old := 1","analysis":"lv","view":"table","options":{"liveAtExit":"all"},"time":5,"edited":true}`;
    for (const [key, value] of Object.entries({
      "program/1": program,
      "program/2": "{",
      "program/3": "null",
      appearance: "7",
    })) {
      localStorage.setItem(`while-analyzer/${key}`, value);
    }
  });
  await user.page.reload();
  await chooseOwn(user, "old.while");
  await user.expect("#table td", /old := 1\n∅\n\{old\}/);
});

scenario("without storage the page works, and warns before text is lost", async (user) => {
  await user.page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await user.open();
  await user.type("mine := 1");
  await user.expect("#message", /cannot keep your program/);
  const questions = [];
  user.page.on("dialog", (question) => questions.push(question.message()) && question.dismiss());
  await user.click("New");
  await eventually(() => assert.match(questions.join(), /lose yours/));
  await user.expectProgram("mine := 1");
});

scenario("files are opened in their encodings, and others are refused", async (user) => {
  await user.open();
  const text = "// café\r\nx := 1";
  const files = [Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(text, "latin1")];
  for (const [index, bytes] of files.entries()) {
    await user.upload(`${index}.while`, bytes);
    await user.expect("#name", new RegExp(`^${index}.while$`));
    await user.expectProgram("// café\nx := 1");
  }
  await user.upload("slides.pdf", "%PDF\0");
  await user.expect("#message", /slides.pdf is not text/);
  await user.upload("huge.while", Buffer.alloc(17 << 20, " "));
  await user.expect("#message", /too large/);
  assert.deepEqual(await user.download("Save"), { name: "2.while", text: "// café\nx := 1" });
});
