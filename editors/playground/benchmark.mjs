// Measures the built page in Chromium. docs/performance.md says what is timed.
/* global addEventListener, document, MutationObserver, requestAnimationFrame, window, Worker */
import { setTimeout as sleep } from "node:timers/promises";
import { address, launch, linkTo } from "./test/browser.mjs";

const [loadings, keystrokes, blocks, pause] = [7, 100, 1000, 150];

/** Fifty variables, with loops, branches and repeated expressions. The same on every run. */
function program() {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const name = () => `v${below(50)}`;
  const assignment = () => `${name()} := ${name()}${"+-*"[below(3)]}${below(2) ? name() : 1 + below(9)}`;
  const tenBlocks = () =>
    `${assignment()};
while ${name()} > ${name()} do (
  ${assignment()};
  if ${name()} < ${name()} then (
    ${assignment()};
    ${assignment()}
  ) else (
    ${assignment()}
  );
  ${assignment()}
);
${assignment()};
write ${name()};
`;
  return Array.from({ length: blocks / 10 }, tenBlocks).join("");
}

/** Runs in the page, before its script. */
function instrument() {
  window.factsShown = new Promise((resolve) => {
    const watcher = new MutationObserver(() => {
      if (document.querySelector("text.facts")) {
        watcher.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      }
    });
    watcher.observe(document, { childList: true, subtree: true });
  });

  let key;
  window.keys = [];
  addEventListener("keydown", ({ timeStamp }) => window.keys.push((key = { start: timeStamp })), true);
  const parts = { findings: /^[^[]*publishDiagnostics/, hints: /^[^[]*"result":\[{"position"/ };
  window.Worker = class extends Worker {
    set onmessage(handler) {
      // The page handles an answer in the microtasks after its own listener, and so before the second one.
      this.addEventListener("message", handler);
      this.addEventListener("message", ({ data }) => {
        for (const [part, pattern] of Object.entries(parts)) {
          if (key && data.messages?.some((message) => pattern.test(message.slice(0, 200)))) {
            document.body.getBoundingClientRect();
            key[part] ??= performance.now() - key.start;
          }
        }
      });
    }
  };
}

async function inNewBrowser(url, measure) {
  const browser = await launch();
  try {
    const page = await browser.newPage({ offline: true, viewport: { width: 1400, height: 850 } });
    await page.addInitScript(instrument);
    // Lets the browser finish starting.
    await sleep(1000);
    await page.goto(url);
    return await measure(page, await page.evaluate(() => window.factsShown));
  } finally {
    await browser.close();
  }
}

/** Types and deletes a digit in assignments all over the file, with the graph and its facts in view. */
async function type(page) {
  const { keyboard } = page;
  const timed = [];
  await page.locator(".cm-content").focus();
  while (timed.length < keystrokes) {
    await keyboard.press("ControlOrMeta+Alt+g");
    await page.locator(".cm-dialog input").fill(String(1 + (13 * timed.length * blocks) / 10 / keystrokes));
    for (const key of ["Enter", "End", "ArrowLeft"]) {
      await keyboard.press(key);
    }
    await sleep(3 * pause);
    for (const key of Array(5).fill(["1", "Backspace"]).flat()) {
      await keyboard.press(key);
      await sleep(pause);
      await page.waitForFunction(() => window.keys.at(-1).hints);
      timed.push(await page.evaluate(() => window.keys.at(-1)));
    }
  }
  return timed;
}

function row(title, times, limit) {
  const at = (share) => times.toSorted((one, other) => one - other)[Math.floor(share * (times.length - 1))];
  const target = limit ? `${limit} ms | ${at(0.5) <= limit ? "met" : "missed"}` : " | ";
  console.log(`| ${title} | ${at(0.5).toFixed(1)} ms | ${at(0.95).toFixed(1)} ms | ${target} |`);
}

const firstFacts = [];
while (firstFacts.length < loadings) {
  firstFacts.push(await inNewBrowser(address, (_, time) => time));
}
const keys = await inNewBrowser(linkTo(program(), "&analysis=ae"), type);
const timesTo = (part) => keys.map((key) => key[part]);
console.log("| | median | p95 | limit | target |\n|---|---|---|---|---|");
row("loading to first facts", firstFacts, 1000);
row("keystroke to findings, 1,000 blocks", timesTo("findings"), 16);
row("keystroke to colours and hints, 1,000 blocks", timesTo("hints"));
