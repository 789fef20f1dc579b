// The playground: an editor, and beside it what the server says about the program.
import { messageOf } from "../../vscode/src/errors";
import { setUpAppearance } from "./appearance";
import { Connection } from "./connection";
import { setUpExercises, setUpFiles, setUpSharing } from "./dialogs";
import { element, onClick, tell } from "./dom";
import { Editor } from "./editor/editor";
import { findings } from "./editor/findings";
import { download } from "./files";
import { Library } from "./library";
import { readLink } from "./link";
import { Options } from "./options";
import { Views } from "./views/views";

/** Shorter work goes unmentioned. */
const busyDelay = 400;
let busyTimer: number | undefined;

function showIfBusy(isBusy: boolean): void {
  if (isBusy) {
    busyTimer ??= setTimeout(() => (element("busy").hidden = false), busyDelay);
  } else {
    clearTimeout(busyTimer);
    busyTimer = undefined;
    element("busy").hidden = true;
  }
}

const connection = new Connection([findings], showIfBusy);
const editor: Editor = new Editor(connection, {
  edited() {
    views.edited();
    library.changed();
  },
  moved: () => views.moved(),
});
const views: Views = new Views(connection, editor, () => library.changed());
const options: Options = new Options(() => {
  connection.configure(options.settings);
  editor.refresh();
  views.refresh();
  library.changed();
});
const library: Library = new Library({
  shown: () => ({ text: editor.text, ...views.chosen, options: options.typed }),
  show(program) {
    editor.load(program.text);
    views.choose(program);
    options.show(program.options);
  },
});

/** The link is then taken out of the address, so that a reload brings back the user's edits. */
function followLink(): void {
  const fragment = location.hash.slice(1);
  if (fragment) {
    history.replaceState(null, "", location.href.replace(/#.*/s, ""));
    try {
      library.open(readLink(fragment));
    } catch (error) {
      library.resume();
      tell(messageOf(error));
    }
  }
}

setUpAppearance(() => {
  editor.view.requestMeasure();
  views.refresh();
});
setUpFiles(library);
setUpSharing(library);
setUpExercises(library, connection.asker());
onClick("new", () => {
  library.open({ name: "program.while", text: "" });
  editor.view.focus();
});
onClick("stop", () => connection.interrupt());
onClick("dismiss", () => tell());
onClick("help", () => element("help-dialog", "dialog").showModal());
for (const format of ["svg", "latex"] as const) {
  onClick(`export-${format}`, async () => {
    const { ending, text } = await views.export(format);
    download(library.program.name.replace(/\.[^.]*$/, "") + ending, text);
  });
}

const shortcuts = new Map([
  ["s", () => element("save").click()],
  ["o", () => element("open").click()],
  ["Enter", () => views.run()],
]);
function takeShortcut(event: KeyboardEvent): void {
  const action = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey && shortcuts.get(event.key);
  if (action) {
    event.preventDefault();
    event.stopPropagation();
    action();
  }
}
addEventListener("keydown", takeShortcut, { capture: true });
addEventListener("hashchange", followLink);

followLink();
library.resume();
connection.client.initializing.catch((error: unknown) => {
  tell(`${(error as { message: string }).message} This page needs a browser from 2023 or later, with WebAssembly.`);
});
