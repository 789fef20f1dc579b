// What a worker does, in a browser or in Node.js. It is sent the compiled module, and then LSP messages.
import { initSync, Server } from "while-analyzer-wasm";
import type { Answer } from "./thread";

let server: Server | undefined;

export function serve(data: object | string): Answer {
  try {
    if (typeof data === "string") {
      server ??= new Server();
      return { messages: server.receive(data) };
    }
    initSync({ module: data });
    return { messages: [] };
  } catch (error) {
    return { trap: String(error) };
  }
}
