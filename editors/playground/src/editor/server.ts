// How a part of the editor asks the server.
import { Facet } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Connection } from "../connection";

export const serverFacet = Facet.define<Connection, Connection | undefined>({ combine: ([connection]) => connection });

/** Gives undefined if the server has nothing to say, or if the text has changed before it has said it. */
export async function ask<Result>(view: EditorView, method: string, params: object): Promise<Result | undefined> {
  const { doc } = view.state;
  const result = await view.state.facet(serverFacet)?.request<Result | null>(method, params);
  return view.state.doc === doc ? (result ?? undefined) : undefined;
}
