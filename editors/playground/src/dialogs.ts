// The buttons that bring a program in or take it out.
import type { Ask } from "../../vscode/src/protocol";
import { attempt, element, onClick, setChoices } from "./dom";
import { download, textOf } from "./files";
import type { Library } from "./library";
import { writeLink } from "./link";

export function setUpFiles(library: Library): void {
  const picker = element("file", "input");
  const open = (file?: File) =>
    attempt(async () => file && library.open({ name: file.name, text: await textOf(file) }));
  onClick("open", () => picker.click());
  onClick("save", () => download(library.program.name, library.program.text));
  picker.addEventListener("change", () => {
    open(picker.files?.[0]);
    // Or choosing the same file again would be no change.
    picker.value = "";
  });
  for (const type of ["dragover", "drop"] as const) {
    const take = (event: DragEvent) => {
      if (event.dataTransfer?.types.includes("Files")) {
        event.preventDefault();
        event.stopPropagation();
        open(event.dataTransfer.files[0]);
      }
    };
    addEventListener(type, take, { capture: true });
  }
}

export function setUpSharing(library: Library): void {
  const field = element("link", "textarea");
  element("link-is-local").hidden = location.protocol !== "file:";
  onClick("share", () => {
    field.value = `${location.href.replace(/#.*/s, "")}#${writeLink(library.program)}`;
    element("link-dialog", "dialog").showModal();
    field.select();
  });
  // Elsewhere there is no clipboard for scripts, and the selected link is copied by hand.
  element("copy").hidden = !isSecureContext;
  onClick("copy", () => navigator.clipboard.writeText(field.value));
}

export function setUpExercises(library: Library, ask: Ask): void {
  const analysis = element("exercise-analysis", "select");
  onClick("exercise", async () => {
    const analyses = await ask("while/analyses", {});
    setChoices(
      analysis,
      analyses.map(({ name, title }) => [name, title]),
    );
    element("exercise-dialog", "dialog").showModal();
  });
  element("exercise-form", "form").addEventListener("submit", ({ submitter }) => {
    if (submitter?.getAttribute("value") === "start") {
      attempt(async () => {
        const seed = Math.floor(Math.random() * 1_000_000);
        const blocks = element("exercise-blocks", "input").valueAsNumber;
        const { text } = await ask("while/exercise", { analyses: [analysis.value], seed, blocks });
        library.open({ name: `exercise-${seed}.while`, text, analysis: analysis.value, view: "graph" });
      });
    }
  });
}
