// Sends the same requests to the native and the WebAssembly server. Run by `editors/test wasm`.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';

import { nativeEditor, wasmEditor } from './servers.mjs';

const { WHILE_ANALYZER, WHILE_ANALYZER_WASM } = process.env;
const textDocument = { uri: 'file:///my course/é.while' };

/** @param {string} path */
const inProject = (path) => new URL(`../../${path}`, import.meta.url);

/** Every request in the server's table, so that a new one is compared too. */
const table = readFileSync(inProject('src/server/methods.rs'), 'utf8');
const methods = Array.from(table.matchAll(/^ +"((?:textDocument|while)\/.+?)" =>/gm), (match) => match[1]);

const programs = [
  ...readdirSync(inProject('examples'))
    .filter((name) => name.endsWith('.while'))
    .map((name) => readFileSync(inProject(`examples/${name}`), 'utf8')),
  // A word has 32 bits in WebAssembly.
  'x := 4294967296*4294967296*3; счёт := x/7 % 4294967297; write "😀"; write счёт',
  'proc p(val a, res r) is if a < 2 then r := 1 else (call p(a-1, r); r := r*a) end; call p(5, y); write y',
  'int A[3]; i := 0; L: A[i] := i*i; i := i+1; if i < 3 goto L; assert A[2] = 4',
  'x := a+b;\nif x > (1 then y := ',
  '',
];

const editors = {
  plain: {},
  'limited to commands': { workspace: { applyEdit: true } },
  modern: {
    general: { positionEncodings: ['utf-8'], markdown: { parser: 'marked' } },
    workspace: { workspaceEdit: { documentChanges: true }, inlayHint: { refreshSupport: true } },
    textDocument: {
      publishDiagnostics: { relatedInformation: true },
      hover: { contentFormat: ['markdown'] },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
      codeAction: { codeActionLiteralSupport: {}, dataSupport: true, resolveSupport: { properties: ['edit'] } },
    },
  },
};

/** Parameters that suit every method. @param {number} line @param {object} more */
function paramsAt(line, more) {
  const position = { line, character: 6 };
  return {
    textDocument,
    position,
    positions: [position],
    range: { start: { line: 0, character: 0 }, end: position },
    context: { includeDeclaration: true },
    options: { tabSize: 2, insertSpaces: true },
    newName: 'fresh',
    analysis: 'rd',
    step: 2,
    input: '12 18',
    default: '3',
    maxSteps: 5000,
    workDoneToken: 'work',
    ...more,
  };
}

/** @param {import('./servers.mjs').Editor} editor @param {object} params */
async function askEverything(editor, params) {
  for (const method of methods) {
    const { result } = await editor.request(method, params);
    if (method !== 'textDocument/codeAction' || params.range.end.line > 99) continue;
    for (const action of result) {
      if (action.data) await editor.request('codeAction/resolve', action);
      if (typeof action.command === 'string') await editor.request('workspace/executeCommand', action);
    }
  }
}

/**
 * Plays `session` to both servers, and returns what both have sent.
 * @param {object} capabilities @param {(editor: import('./servers.mjs').Editor) => Promise<void>} session
 */
async function compare(capabilities, session) {
  const [native, wasm] = [nativeEditor(WHILE_ANALYZER), await wasmEditor(WHILE_ANALYZER_WASM)];
  for (const editor of [native, wasm]) {
    try {
      await editor.request('initialize', { capabilities });
      editor.notify('initialized', {});
      await session(editor);
      await editor.request('shutdown');
    } finally {
      editor.notify('exit');
    }
  }
  // Only within one kind is the order fixed.
  for (const kind of new Set([...native.received, ...wasm.received].map((message) => message.method))) {
    const [expected, actual] = [native, wasm].map((editor) => editor.received.filter(({ method }) => method === kind));
    assert.equal(actual.length, expected.length, kind);
    for (const [index, message] of expected.entries()) assert.deepEqual(actual[index], message);
  }
  return wasm.received;
}

/** @param {import('./servers.mjs').Editor} editor @param {string} text */
function open(editor, text) {
  editor.notify('textDocument/didOpen', { textDocument: { ...textDocument, version: 1, text } });
}

for (const [name, capabilities] of Object.entries(editors)) {
  test(`an editor that is ${name} gets the same from both`, async () => {
    const received = await compare(capabilities, async (editor) => {
      for (const text of programs) {
        open(editor, text);
        await askEverything(editor, paramsAt(1, { analyses: ['ae', 'rd', 'lv', 'vb', 'copies', 'cp'] }));
        const range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
        const contentChanges = [{ range, text: 'read a;\r\n' }];
        editor.notify('textDocument/didChange', { textDocument: { ...textDocument, version: 2 }, contentChanges });
        await askEverything(editor, paramsAt(4, { analysis: 'cp', strategy: 'worklist' }));
        const constants = programs.indexOf(text) % 2 ? 'flat' : 'sets';
        editor.notify('workspace/didChangeConfiguration', { settings: { while: { tables: { constants } } } });
        await editor.request('while/table', { textDocument, format: 'latex' });
        editor.notify('textDocument/didClose', { textDocument });
        await editor.request('while/table', { textDocument });
      }
    });
    assert.ok(methods.length > 20);
    assert.ok(received.filter(({ result }) => result).length > methods.length * programs.length);
  });
}

test('the deepest legal nesting works', async () => {
  const deepest = [
    `${'while x < n do (\n'.repeat(999)}x := x+1\n${')\n'.repeat(999)}`,
    `${'if x < n then\n'.repeat(999)}x := x+1`,
    `x := a${'+a'.repeat(999)}`,
    `x := ${'('.repeat(999)}a${')'.repeat(999)}`,
  ];
  const received = await compare(editors.modern, async (editor) => {
    for (const text of deepest) {
      open(editor, text);
      await askEverything(editor, paramsAt(999, { analysis: 'lv', analyses: ['lv'], show: ['equations'] }));
    }
  });
  const found = received.flatMap(({ params }) => params?.diagnostics ?? []);
  assert.deepEqual(found.filter(({ severity }) => severity === 1), []);
});
