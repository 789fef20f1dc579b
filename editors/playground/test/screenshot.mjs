// Takes the README's picture:  node screenshot.mjs FILE
import { address, launch } from "./browser.mjs";

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 760 } });
  await page.goto(address);
  await page.locator("text.facts").first().waitFor();
  await page.getByLabel("Step through").check();
  for (let step = 0; step < 6; step++) {
    await page.getByText(`Step ${step} of`).waitFor();
    await page.getByText("Next ›").click();
  }
  await page.getByText("Step 6 of").waitFor();
  await page.locator(".cm-lintRange .token-operator, .token-operator .cm-lintRange").first().hover();
  await page.locator(".hover").waitFor();
  await page.screenshot({ path: process.argv[2] });
} finally {
  await browser.close();
}
