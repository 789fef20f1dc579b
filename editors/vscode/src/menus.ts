// The menus that choose a report. What they list comes from the server each time, since a file can define analyses.
import * as vscode from "vscode";
import { type Analysis, orders, strategies, type View } from "./messages";
import type { Working } from "./protocol";
import { titleOf, usualSections } from "./sections";

export async function pickAnalysis(
  analyses: Analysis[],
  placeHolder = "Which analysis?",
): Promise<Analysis | undefined> {
  const items = analyses.map((analysis) => ({ label: analysis.title, description: analysis.name, analysis }));
  return (await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true }))?.analysis;
}

/** The first entry iterates as the flow graph's panel does, if that is `stepping`. */
export async function pickWorking({ sections }: Analysis, stepping: View["stepping"]): Promise<Working | undefined> {
  const usual = usualSections.filter((section) => sections.includes(section));
  const { strategy, order, fixpoint } = stepping ?? {};
  const items: (vscode.QuickPickItem & { working: Working })[] = [
    {
      label: titleOf(usual),
      description: stepping && "as in the flow graph",
      working: { show: usual, strategy, order, fixpoint },
    },
  ];
  for (const [strategy, strategyTitle] of Object.entries(strategies)) {
    for (const [order, orderTitle] of Object.entries(orders)) {
      const label = `Iterations: ${strategyTitle.toLowerCase()}, ${orderTitle.toLowerCase()}`;
      items.push({ label, working: { show: ["iterations"], strategy, order, fixpoint } });
    }
  }
  for (const section of sections.filter((section) => !usual.includes(section))) {
    items.push({ label: titleOf([section]), working: { show: [section] } });
  }
  return (await vscode.window.showQuickPick(items, { placeHolder: "What should be shown?" }))?.working;
}
