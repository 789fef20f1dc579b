// CodeMirror, put together.
import * as completion from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentLess } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { nextDiagnostic, previousDiagnostic } from "@codemirror/lint";
import * as lsp from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import * as cm from "@codemirror/view";
import type { Position, Range } from "vscode-languageserver-protocol";
import { type Connection, uri } from "../connection";
import { element, onClick } from "../dom";
import { showActions } from "./actions";
import { listFindings } from "./findings";
import { explain, hovers } from "./hover";
import { indenting, insertIndent, newLine } from "./indent";
import { leaving } from "./leaving";
import { coloursAndHints, refreshMarks } from "./marks";
import { popup } from "./popup";
import { offsetsOf, positionOf } from "./positions";
import { serverFacet } from "./server";

const keys: cm.KeyBinding[] = [
  // Enter never takes a suggestion: it would turn `x := s` into `x := sum`.
  { key: "Enter", run: newLine, shift: newLine },
  ...completion.completionKeymap.filter(({ key }) => key !== "Enter"),
  { key: "Tab", run: (view) => completion.acceptCompletion(view) || insertIndent(view), shift: indentLess },
  { key: "Mod-.", run: showActions },
  { key: "Mod-i", run: explain, preventDefault: true },
  { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
  ...lsp.formatKeymap,
  ...lsp.renameKeymap,
  ...lsp.jumpToDefinitionKeymap,
  ...lsp.findReferencesKeymap,
  ...searchKeymap,
  ...historyKeymap,
  ...defaultKeymap,
];

/** Keeps a hover off the graph, as far as it can. */
function tooltipSpace({ dom }: cm.EditorView): cm.Rect {
  const { left, right } = dom.getBoundingClientRect();
  return { left, right, top: 0, bottom: innerHeight };
}

export class Editor {
  readonly view: cm.EditorView;
  private readonly extensions: Extension;

  constructor(connection: Connection, on: { edited(): void; moved(): void }) {
    // In a shadow root CodeMirror needs no style element, which the content security policy would refuse.
    const root = element("editor").attachShadow({ mode: "open" });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(BUILT_IN.editorStyle);
    root.adoptedStyleSheets = [sheet];
    this.view = new cm.EditorView({ parent: root, root });
    // CodeMirror's dialogs do not see that they have the focus in a shadow root, and so do not hand it back.
    this.view.dom.addEventListener("submit", () => this.view.focus());
    this.view.dom.addEventListener("keydown", ({ key, target, defaultPrevented }) => {
      if (defaultPrevented && ["Enter", "Escape"].includes(key) && (target as Element).closest(".cm-dialog")) {
        this.view.focus();
      }
    });
    this.extensions = [
      cm.lineNumbers(),
      cm.highlightSpecialChars(),
      cm.placeholder("x := a+b; while x > 0 do x := x-1"),
      cm.EditorView.lineWrapping,
      cm.EditorView.contentAttributes.of({ "aria-label": "Program. To leave it, press Escape and then Tab." }),
      cm.tooltips({ tooltipSpace }),
      cm.keymap.of(keys),
      history(),
      bracketMatching(),
      indentUnit.of("  "),
      indenting(),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      serverFacet.of(connection),
      connection.client.plugin(uri, "while"),
      completion.autocompletion({ override: [lsp.serverCompletionSource], defaultKeymap: false, icons: false }),
      coloursAndHints,
      // A finding comes before the long hover.
      Prec.lowest(hovers),
      popup,
      leaving(),
      cm.EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) {
          connection.client.sync();
          on.edited();
        } else if (selectionSet) {
          on.moved();
        }
      }),
    ];
    for (const [id, command] of Object.entries({ explain, fix: showActions, format: lsp.formatDocument })) {
      onClick(id, () => {
        this.view.focus();
        command(this.view);
      });
    }
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  get cursor(): Position {
    return positionOf(this.view.state.doc, this.view.state.selection.main.head);
  }

  /** Starts on another program, with nothing to undo. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    listFindings(this.view);
  }

  /** An edit that can be undone. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text }, userEvent: "rewrite" });
  }

  select(range: Range): void {
    const { from, to } = offsetsOf(this.view.state.doc, range);
    this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.view.focus();
  }

  /** For when the settings have changed. */
  refresh(): void {
    refreshMarks(this.view);
  }
}
