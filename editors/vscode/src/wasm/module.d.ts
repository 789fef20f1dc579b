// What editors/wasm builds. The bundler is told where to find it.
declare module "while-analyzer-wasm" {
  export function initSync(options: { module: object }): unknown;
  export class Server {
    receive(message: string): string[];
  }
}
