// The panel in a frame of VS Code, which unloads it while it is hidden and keeps its state.
import type { ToPanel } from "../messages";
import { Panel, type Saved } from "./panel";

const host = acquireVsCodeApi<Saved>();
const panel = new Panel(document.body, {
  send: (message) => host.postMessage(message),
  save: (saved) => host.setState(saved),
});
window.addEventListener("message", ({ data }: MessageEvent<ToPanel>) => panel.receive(data));
panel.restore(host.getState() ?? { view: {} });
