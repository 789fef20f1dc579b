import * as vscode from "vscode";
import { pickAnalysis } from "./menus";
import type { Server } from "./server";

/** Opens a new random exercise. With a `program`, it may be about an analysis that the program defines. */
export async function startExercise(server: Server, program?: vscode.TextDocument): Promise<void> {
  const analysis = await pickAnalysis(
    await server.request("while/analyses", program, {}),
    "What do you want to practise?",
  );
  if (analysis) {
    const seed = Math.floor(Math.random() * 2 ** 32);
    const { text } = await server.request("while/exercise", program, { analyses: [analysis.name], seed });
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: "while", content: text }));
  }
}
