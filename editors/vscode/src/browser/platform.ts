import type { Answer, Platform } from "../wasm/thread";

/** `script` is the address of worker.ts, bundled. */
export function browserPlatform(script: string, module: Promise<WebAssembly.Module>): Platform {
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
