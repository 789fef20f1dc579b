import * as vscode from "vscode";

/** Shows progress with a Cancel button while `work` goes on. Gives undefined if the user cancels. */
export async function cancellable<Result>(
  title: string,
  work: (token: vscode.CancellationToken, report: (message?: string) => void) => Promise<Result>,
): Promise<Result | undefined> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    try {
      const result = await work(token, (message) => progress.report({ message }));
      return token.isCancellationRequested ? undefined : result;
    } catch (error) {
      if (token.isCancellationRequested) {
        return undefined;
      }
      throw error;
    }
  });
}
