// The browser's storage, which may be forbidden or full, and which other pages of the same site share.

const prefix = "while-analyzer/";

export class Store {
  constructor(private readonly kind: "localStorage" | "sessionStorage") {}

  keys(): string[] {
    const all = this.use((storage) => Object.keys(storage)) ?? [];
    return all.filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
  }

  /** Gives an empty object for what is missing or is no object. */
  read(key: string): Record<string, unknown> {
    const value = this.use((storage): unknown => JSON.parse(storage.getItem(prefix + key) ?? "{}"));
    return typeof value === "object" ? { ...value } : {};
  }

  /** Tells whether it worked. */
  write(key: string, value: object): boolean {
    const hasWorked = this.use((storage) => {
      storage.setItem(prefix + key, JSON.stringify(value));
      return true;
    });
    return hasWorked ?? false;
  }

  remove(key: string): void {
    this.use((storage) => storage.removeItem(prefix + key));
  }

  private use<Result>(action: (storage: Storage) => Result): Result | undefined {
    try {
      return action(window[this.kind]);
    } catch {
      return undefined;
    }
  }
}

export const lasting = new Store("localStorage");
export const ofThisTab = new Store("sessionStorage");
