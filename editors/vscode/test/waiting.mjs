import { setTimeout as sleep } from "node:timers/promises";

/** Only a failing test waits this long. */
export const patience = Number(process.env.PATIENCE_SECONDS ?? 90) * 1000;

/** Repeats `check` until it stops throwing. */
export async function eventually(check, limit = patience) {
  const deadline = Date.now() + limit;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(50);
    }
  }
}
