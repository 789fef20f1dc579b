// The native and the WebAssembly server behind one interface, with an editor's side of the protocol.
import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** An editor that says yes to whatever it is asked, and keeps all that it receives. */
export class Editor {
  received = [];
  #lastId = 0;
  #responses = new EventEmitter();

  /** @param {(text: string) => void} send */
  constructor(send) {
    this.send = send;
  }

  /** @param {string} text */
  receive(text) {
    const message = JSON.parse(text);
    this.received.push(message);
    if (!('method' in message)) {
      this.#responses.emit(String(message.id), message);
    } else if ('id' in message) {
      const result = message.method === 'workspace/applyEdit' ? { applied: true } : null;
      this.send(JSON.stringify({ jsonrpc: '2.0', id: message.id, result }));
    }
  }

  /** @param {string} method @param {unknown} params */
  notify(method, params) {
    this.send(JSON.stringify({ jsonrpc: '2.0', method, params }));
  }

  /** @param {string} method @param {unknown} params @returns {Promise<{result?: any, error?: any}>} */
  async request(method, params) {
    const id = ++this.#lastId;
    const response = once(this.#responses, String(id));
    this.send(JSON.stringify({ jsonrpc: '2.0', id, method, params }));
    return (await response)[0];
  }
}

/** @param {string} program @returns {Editor} */
export function nativeEditor(program) {
  const server = spawn(program, ['lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const editor = new Editor((text) => server.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`));
  let unread = Buffer.alloc(0);
  server.stdout.on('data', (bytes) => {
    unread = Buffer.concat([unread, bytes]);
    for (;;) {
      const header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString('latin1', 0, 40));
      const end = header ? header[0].length + Number(header[1]) : Infinity;
      if (end > unread.length) break;
      editor.receive(unread.toString('utf8', header[0].length, end));
      unread = unread.subarray(end);
    }
  });
  process.on('exit', () => server.kill());
  return editor;
}

/** @param {string} folder @returns {Promise<Editor>} */
export async function wasmEditor(folder) {
  const glue = readFileSync(join(folder, 'server.js'), 'base64');
  const { initSync, Server } = await import(`data:text/javascript;base64,${glue}`);
  initSync({ module: readFileSync(join(folder, 'server_bg.wasm')) });
  const server = new Server();
  const editor = new Editor((text) => {
    for (const message of server.receive(text)) editor.receive(message);
  });
  return editor;
}
