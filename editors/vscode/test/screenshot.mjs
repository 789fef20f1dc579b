// Takes the README's picture; editors/screenshot runs this with a theme and a file name.
import { available } from "./programs.mjs";
import { expectText, Workbench } from "./workbench.mjs";

const [theme, picture] = process.argv.slice(2);
const code = new Workbench();
try {
  await code.start({
    files: { "example.while": available },
    viewport: { width: 1200, height: 720 },
    scale: 1.5,
    settings: {
      "workbench.colorTheme": theme === "light" ? "Default Light Modern" : "Default Dark Modern",
      "editor.hover.above": false,
      "breadcrumbs.enabled": false,
    },
  });
  await code.open("example.while");
  await code.command("View: Toggle Primary Side Bar Visibility");
  await code.command("While: Show Flow Graph");
  await code.panel.locator("g.block").first().waitFor();
  await code.panel.locator("#analysis").selectOption("ae");
  await expectText(code.panel.locator("text.facts"), /a\+b/);
  await code.goTo(3, 13);
  await code.panel.locator('g.block.cursor[data-label="3"]').waitFor();
  await code.expectHover(/redundant-expression[^]*Quick Fix/);
  await code.page.screenshot({ path: picture });
} finally {
  await code.stop();
}
