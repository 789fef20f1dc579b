// Opening and saving files.
import { make } from "./dom";

const mostBytes = 16 << 20;

/** Reads UTF-8, UTF-16 with its mark, and what old Windows editors write. */
export async function textOf(file: File): Promise<string> {
  if (file.size > mostBytes) {
    throw new Error(`The file ${file.name} is too large: a program may have 16 MiB.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) {
    throw new Error(`The file ${file.name} is not text.`);
  }
  return text;
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
