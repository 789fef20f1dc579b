// What a new server must be told to carry on where another has ended.
import { TextDocument, type TextDocumentContentChangeEvent } from "vscode-languageserver-textdocument";

/** A JSON-RPC message, as far as it is read here. */
export interface Message {
  jsonrpc: string;
  id?: number | string | null;
  method?: string;
  params?: {
    id?: number | string;
    token?: number | string;
    workDoneToken?: number | string;
    textDocument?: { uri: string; version?: number; text?: string };
    contentChanges?: TextDocumentContentChangeEvent[];
  };
}

export function uriOf(message: Message): string {
  return message.params?.textDocument?.uri ?? "";
}

export class History {
  private start?: Message;
  private settings?: Message;
  private readonly documents = new Map<string, TextDocument>();
  /** By URI, why a text is kept from the server until it changes. Otherwise it would end every new server too. */
  readonly withheld = new Map<string, string>();

  /** Gives the message to send in place of `message`. */
  record(message: Message): Message {
    const { uri = "", version = 0, text = "" } = message.params?.textDocument ?? {};
    const document = this.documents.get(uri);
    switch (message.method) {
      case "initialize":
        this.start = message;
        break;
      case "workspace/didChangeConfiguration":
        this.settings = message;
        break;
      case "textDocument/didOpen":
        this.documents.set(uri, TextDocument.create(uri, "while", version, text));
        break;
      case "textDocument/didChange":
        if (document) {
          TextDocument.update(document, message.params?.contentChanges ?? [], version);
          return this.withheld.delete(uri) ? opening(document) : message;
        }
        break;
      case "textDocument/didClose":
        this.documents.delete(uri);
        this.withheld.delete(uri);
    }
    return message;
  }

  /** For all documents, or only for one. */
  replay(only?: string): Message[] {
    const documents = [...this.documents.values()].filter(
      ({ uri }) => uri === (only ?? uri) && !this.withheld.has(uri),
    );
    return [this.start ?? [], this.settings ?? [], documents.map(opening)].flat();
  }
}

function opening(document: TextDocument): Message {
  const textDocument = { uri: document.uri, languageId: "while", version: document.version, text: document.getText() };
  return { jsonrpc: "2.0", method: "textDocument/didOpen", params: { textDocument } };
}
