import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { Workbench } from "./workbench.mjs";

/**
 * One VS Code for a test file. A scenario starts with no editor open, unless the suite `keepsEditors`, and leaves a
 * screenshot if it fails.
 */
export function suite({ keepsEditors = false, ...options }) {
  const code = new Workbench();
  before(() => code.start(options));
  after(() => code.stop());
  function scenario(name, steps) {
    test(name, async (context) => {
      try {
        if (!keepsEditors) {
          await code.closeAll();
        }
        await steps();
      } catch (error) {
        const picture = path.join(os.tmpdir(), `while-failed-${name.replace(/\W+/g, "-")}.png`);
        await code.page?.screenshot({ path: picture });
        context.diagnostic(`Screenshot: ${picture}`);
        throw error;
      }
    });
  }
  return { code, scenario };
}
