import { parentPort } from "node:worker_threads";
import { serve } from "../wasm/serve";

parentPort?.on("message", (data: object | string) => parentPort?.postMessage(serve(data)));
