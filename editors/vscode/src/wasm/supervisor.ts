// Makes the WebAssembly server look like the native one to a client: requests can be cancelled, a run does not hold up
// the editor, and a panic costs one request. For each of these a worker is ended or started, and told the history.
import { messageOf } from "../errors";
import { History, type Message, uriOf } from "./history";
import { type Platform, Thread } from "./thread";

/** These may never end, so each has a worker of its own. */
const jobMethods = ["while/run", "while/optimize"];
const textMethods = ["textDocument/didOpen", "textDocument/didChange"];
/** A new worker must read every text again, so a request that nobody waits for gets this long to end by itself. */
const graceMilliseconds = 2000;

export const errorCodes = { internal: -32603, cancelled: -32800, contentModified: -32801, failed: -32803 };

class Failure extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

const stopped = () => new Failure(errorCodes.cancelled, "Stopped.");

export class Supervisor {
  private readonly history = new History();
  private queue: Message[] = [];
  private thread?: Thread;
  /** The message from the queue that is being served. */
  private current?: { message: Message; isCancelled?: boolean };
  private readonly jobs = new Map<Message, Thread>();

  constructor(
    private readonly platform: Platform,
    private readonly on: { message(json: string): void; busy?(isBusy: boolean): void },
  ) {}

  send(message: Message): void {
    if (message.method === "$/cancelRequest") {
      this.cancel(({ id }) => id === message.params?.id);
    } else if (message.method === "window/workDoneProgress/cancel") {
      this.cancel(({ params }) => params?.workDoneToken === message.params?.token);
    } else {
      this.queue.push(message);
      void this.work();
    }
  }

  /** Stops all work at once. The texts and the settings are kept. */
  interrupt(): void {
    this.cancel(() => true);
    if (this.current) {
      this.thread?.end(stopped());
    }
  }

  dispose(): void {
    this.queue = [];
    [this.thread, ...this.jobs.values()].forEach((thread) => thread?.end(stopped()));
  }

  private cancel(isMeant: (request: Message) => boolean): void {
    const isCancelled = (message: Message) => isRequest(message) && isMeant(message);
    const dropped = this.queue.filter(isCancelled);
    this.queue = this.queue.filter((message) => !isCancelled(message));
    dropped.forEach((request) => this.refuse(request, stopped()));
    for (const [request, thread] of this.jobs) {
      if (isCancelled(request)) {
        thread.end(stopped());
      }
    }
    if (this.current && isCancelled(this.current.message)) {
      this.current.isCancelled = true;
    }
  }

  private async work(): Promise<void> {
    while (!this.current && this.queue[0]) {
      const message = this.queue[0];
      this.queue.shift();
      const whyWithheld = this.history.withheld.get(uriOf(message));
      if (whyWithheld && message.method?.startsWith("while/")) {
        this.refuse(message, new Failure(errorCodes.failed, whyWithheld));
      } else if (jobMethods.includes(message.method ?? "")) {
        void this.runJob(message);
      } else {
        this.current = { message };
        this.tellIfBusy();
        await this.serve(message);
        this.current = undefined;
      }
    }
    this.tellIfBusy();
  }

  private async serve(message: Message): Promise<void> {
    const replay = this.thread ? [] : this.history.replay();
    const thread = (this.thread ??= new Thread(this.platform));
    const toSend = this.history.record(message);
    let inThread = toSend;
    let watch: ReturnType<typeof setInterval> | undefined;
    try {
      for (inThread of replay) {
        await thread.receive(JSON.stringify(inThread));
      }
      inThread = toSend;
      watch = isRequest(message) ? setInterval(() => this.endIfUnwanted(), graceMilliseconds) : undefined;
      (await thread.receive(JSON.stringify(toSend))).forEach((json) => this.on.message(json));
    } catch (error) {
      thread.end();
      this.thread = undefined;
      const failure = failureOf(error);
      if (textMethods.includes(inThread.method ?? "")) {
        this.withhold(uriOf(inThread), failure);
      }
      this.refuse(message, failure);
    } finally {
      clearInterval(watch);
    }
  }

  private endIfUnwanted(): void {
    const uri = this.current && uriOf(this.current.message);
    if (this.current?.isCancelled) {
      this.thread?.end(stopped());
    } else if (this.queue.some((next) => next.method?.startsWith("textDocument/did") && uriOf(next) === uri)) {
      this.thread?.end(new Failure(errorCodes.contentModified, "The text has changed."));
    }
  }

  private async runJob(request: Message): Promise<void> {
    const thread = new Thread(this.platform);
    this.jobs.set(request, thread);
    try {
      for (const message of this.history.replay(uriOf(request))) {
        await thread.receive(JSON.stringify(message));
      }
      const messages = await thread.receive(JSON.stringify(request));
      // Reports of progress would come only now, when all is done.
      messages.filter((json) => !(JSON.parse(json) as Message).method).forEach((json) => this.on.message(json));
    } catch (error) {
      this.refuse(request, failureOf(error));
    } finally {
      thread.end();
      this.jobs.delete(request);
      this.tellIfBusy();
    }
  }

  private withhold(uri: string, failure: Failure): void {
    const message = `${failure.message} This text is not analysed until you change it.`;
    this.history.withheld.set(uri, message);
    const start = { line: 0, character: 0 };
    const diagnostics = [{ range: { start, end: start }, severity: 1, code: "limit", message }];
    this.emit({ method: "textDocument/publishDiagnostics", params: { uri, diagnostics } });
  }

  private refuse(message: Message, { code, message: reason }: Failure): void {
    if (isRequest(message)) {
      this.emit({ id: message.id, error: { code, message: reason } });
    }
  }

  private emit(message: object): void {
    this.on.message(JSON.stringify({ jsonrpc: "2.0", ...message }));
  }

  private tellIfBusy(): void {
    const isServing = this.current !== undefined && this.current.message.method !== "initialize";
    this.on.busy?.(isServing || this.jobs.size > 0);
  }
}

function isRequest({ id, method }: Message): boolean {
  return id !== undefined && method !== undefined;
}

function failureOf(error: unknown): Failure {
  return error instanceof Failure
    ? error
    : new Failure(errorCodes.internal, `The server failed (${messageOf(error)}).`);
}
