/** Wraps `work` so that one run goes on at a time, and any calls made during it cause a single further run. */
export function coalesce(work: () => Promise<void>): () => void {
  let running = false;
  let wanted = false;
  async function drain(): Promise<void> {
    try {
      while (wanted) {
        // Lets the language client send the edit that caused this call first.
        await new Promise((resolve) => setTimeout(resolve));
        wanted = false;
        await work();
      }
    } finally {
      running = false;
    }
  }
  return () => {
    wanted = true;
    if (!running) {
      running = true;
      void drain();
    }
  };
}
