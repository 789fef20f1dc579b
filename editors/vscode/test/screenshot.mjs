// Takes the README's picture, with default settings; editors/screenshot runs this with a theme and a file name.
import { expectText, Workbench } from "./workbench.mjs";

const program = `[k := 4]1;
[x := a+b]2;
if [c = 2]3 then
  [y := c*k]4
else
  [y := a*b]5;
[z := a+b]6
`;

const [theme, picture] = process.argv.slice(2);
const code = new Workbench();
try {
  await code.start({
    files: { "example.while": program },
    viewport: { width: 1440, height: 660 },
    scale: 1.5,
    settings: {
      "workbench.colorTheme": theme === "light" ? "Default Light Modern" : "Default Dark Modern",
      "editor.minimap.enabled": true,
    },
  });
  await code.open("example.while");
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.command("While: Show Flow Graph");
  await code.panel.locator("g.block").first().waitFor();
  await code.panel.locator("#analysis").selectOption("ae");
  await expectText(code.panel.locator("text.facts"), /a\+b/);
  await code.goTo(7, 8);
  // Away from anything with a tooltip.
  await code.page.mouse.move(400, 620);
  await code.panel.locator('g.block.cursor[data-label="6"]').waitFor();
  await expectText(code.code.filter({ hasText: "*k" }), /8/);
  await code.expectHover(/redundant-expression[^]*Quick Fix/);
  await code.page.screenshot({ path: picture });
} finally {
  await code.stop();
}
