import { serve } from "../wasm/serve";

addEventListener("message", ({ data }: MessageEvent<object | string>) => postMessage(serve(data)));
