// A worker with the WebAssembly server in it. Nothing can interrupt that server, so it is stopped by ending the worker.

export type Answer = { messages: string[] } | { trap: string };

export interface Worker {
  postMessage(data: unknown): void;
  terminate(): unknown;
}

/** What differs between a browser and Node.js. */
export interface Platform {
  module: Promise<unknown>;
  spawn(onAnswer: (answer: Answer) => void): Worker;
}

export class Thread {
  private worker?: Worker;
  private waiting?: { resolve(messages: string[]): void; reject(reason: Error): void };
  private ending?: Error;

  constructor(private readonly platform: Platform) {}

  /** Gives all that the server sends because of `message`. Only one may be under way. */
  async receive(message: string): Promise<string[]> {
    if (!this.worker && !this.ending) {
      this.worker = this.platform.spawn((answer) => {
        if ("trap" in answer) {
          this.end(new Error(answer.trap));
        } else {
          this.waiting?.resolve(answer.messages);
        }
      });
      await this.post(await this.platform.module);
    }
    return this.post(message);
  }

  /** What is under way fails with `reason`. */
  end(reason = new Error("the server has ended")): void {
    this.ending ??= reason;
    this.worker?.terminate();
    this.waiting?.reject(reason);
  }

  private post(data: unknown): Promise<string[]> {
    return new Promise((resolve, reject) => {
      if (this.ending) {
        throw this.ending;
      }
      this.waiting = { resolve, reject };
      this.worker?.postMessage(data);
    });
  }
}
