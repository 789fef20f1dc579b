import type { Answer, Platform } from "../wasm/thread";

/** `source` is worker.ts, bundled. Neither a page from a file nor every VS Code can start a worker from an address. */
export function browserPlatform(source: BlobPart, module: Promise<WebAssembly.Module>): Platform {
  const script = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return {
    module,
    spawn(onAnswer) {
      const worker = new Worker(script);
      worker.onmessage = ({ data }: MessageEvent<Answer>) => onAnswer(data);
      worker.onerror = worker.onmessageerror = () => onAnswer({ trap: "its worker does not run" });
      return worker;
    },
  };
}
