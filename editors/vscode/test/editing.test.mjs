import assert from "node:assert/strict";
import { available, constants } from "./programs.mjs";
import { suite } from "./suite.mjs";
import { eventually, expectText, textOf } from "./workbench.mjs";

const redundant = "x := a+b;\ny := a+b;\nwrite x*y\n";

const { code, scenario } = suite({
  files: {
    ".vscode/settings.json": "{}",
    "available.while": available,
    "constants.while": constants,
    "fix.while": available,
    "typing.wh": "",
    "optimize.while": redundant,
    "stale.while": redundant,
    "run.while": "read n;\nwrite n*k;\nq := n/0\n",
    "array.while": "write A[0] + A[2]*k\n",
    "forever.while": "while true do skip\n",
    "rename.while": "x := 1;\nwrite   x\n",
  },
});
const squiggles = (severity) => code.page.locator(`.squiggly-${severity}`);

scenario("a redundant expression has a diagnostic and a hover", async () => {
  await code.open("available.while");
  await squiggles("info").waitFor();
  await code.goTo(3, 13);
  await code.expectHover(/redundant-expression/);
  await code.goTo(2, 1);
  await code.expectHover(/Available expressions[^]*a\*b/i);
});

scenario("a label in a hover links to its block", async () => {
  await code.open("available.while");
  await code.goTo(3, 13);
  await code.expectHover(/Available/);
  await code.page.locator('.monaco-hover a[data-href*="#L5"]').first().click();
  await expectText(code.cursor, /^Ln 5,/);
});

scenario("the quick fix reuses the variable", async () => {
  await code.open("fix.while");
  await squiggles("info").waitFor();
  await code.goTo(3, 13);
  await code.quickFix("Replace a+b with x");
  await code.page.keyboard.press("Enter");
  await code.expectFile("fix.while", available.replace("y > a+b", "y > x"));
  await squiggles("info").waitFor({ state: "detached" });
});

scenario("a hint shows that w is 6, until its setting is switched off", async () => {
  await code.open("constants.while");
  const line = code.code.filter({ hasText: "then" });
  await expectText(line, /6/);
  code.configure({ "while.hints.assignments": false });
  await eventually(async () => assert.doesNotMatch(await textOf(line), /6/));
  code.configure({});
  await expectText(line, /6/);
});

scenario("typing indents a body, and an error comes and goes", async () => {
  await code.open("typing.wh");
  await code.page.keyboard.type("while n > 0 do \nn := n -");
  await squiggles("error").first().waitFor();
  await code.page.keyboard.type(" 1 ");
  await squiggles("error").first().waitFor({ state: "detached" });
  await code.expectFile("typing.wh", "while n > 0 do \n  n := n - 1 ");
});

scenario("rename and format", async () => {
  await code.open("rename.while");
  await code.command("Rename Symbol");
  await code.page.locator("input.rename-input").fill("total");
  await code.page.keyboard.press("Enter");
  await code.expectFile("rename.while", "total := 1;\nwrite   total\n");
  await code.command("Format Document");
  await code.expectFile("rename.while", "total := 1;\nwrite total\n");
});

scenario("optimize shows a diff, and changes the file only when it is applied", async () => {
  await code.open("optimize.while");
  await code.command("While: Optimize (Preview)");
  await expectText(code.page.locator(".monaco-diff-editor .modified .view-line"), /write x\*x/);
  await code.expectFile("optimize.while", redundant);
  await code.page.getByRole("button", { name: "Apply Optimized Program" }).click();
  await code.expectFile("optimize.while", "x := a+b;\nwrite x*x\n");
  await code.page.locator(".monaco-diff-editor").waitFor({ state: "hidden" });
});

scenario("a preview is not applied to a program that has changed since", async () => {
  await code.command("Notifications: Clear All Notifications");
  await code.open("stale.while");
  await code.command("While: Optimize (Preview)");
  await code.page.locator(".monaco-diff-editor").waitFor();
  await code.open("stale.while");
  await code.goTo(1, 1);
  await code.insert("skip;\n");
  await code.page.locator(".tab", { hasText: "optimized" }).click();
  await code.page.getByRole("button", { name: "Apply Optimized Program" }).click();
  await expectText(code.notifications, /has changed since this preview/);
  await code.expectFile("stale.while", `skip;\n${redundant}`);
});

scenario("run asks for the inputs, and shows the output and the error", async () => {
  await code.open("run.while");
  await code.command("While: Run");
  await code.answer(/start values/, "k = 7");
  await code.answer(/numbers that the program reads/, "6");
  const output = code.page.locator(".output-view .view-line");
  await expectText(output, /^ +42$/m);
  await expectText(output, /Error: .*zero/);
  await expectText(output, /End: k = 7, n = 6/);
});

scenario("run takes the elements of an array", async () => {
  await code.open("array.while");
  await code.command("While: Run");
  await code.answer(/array like this: A = 1, 2, 3/, "A = 1, 2, 3, k = 10");
  await expectText(code.page.locator(".output-view .view-line"), /^ +31$/m);
});

scenario("a run that does not end can be cancelled", async () => {
  await code.open("forever.while");
  await code.command("While: Run");
  const progress = code.page.locator(".notification-list-item", { hasText: "Running forever.while" });
  await progress.getByRole("button", { name: "Cancel" }).click();
  await progress.waitFor({ state: "detached" });
  await code.goTo(1, 8);
  await code.expectHover(/Available expressions/i);
});

scenario("a missing binary says what to do, and the server comes back", async () => {
  await code.open("available.while");
  await squiggles("info").waitFor();
  code.configure({ "while.server.path": "/no/such/while-analyzer" });
  await expectText(code.notifications, /no While server at \/no\/such\/while-analyzer.*while\.server\.path/);
  await squiggles("info").waitFor({ state: "detached" });
  await code.command("Notifications: Clear All Notifications");
  await code.notifications.first().waitFor({ state: "detached" });
  await code.command("While: Restart Server");
  await expectText(code.notifications, /no While server at/);
  code.configure({});
  await squiggles("info").waitFor();
});
