import type { SentFile } from "../api/types";
import { h } from "./dom";

const MostBytes = 64 << 20;

export function toBase64(bytes: Uint8Array) {
  let text = "";
  for (let at = 0; at < bytes.length; at += 0x8000) text += String.fromCharCode(...bytes.subarray(at, at + 0x8000));
  return btoa(text);
}

export const fromBase64 = (text: string) => Uint8Array.from(atob(text), letter => letter.charCodeAt(0));

/** A file goes as bytes, so that the host's readers decide its encoding. */
export async function toSent(file: File): Promise<SentFile> {
  if (file.size > MostBytes) throw new Error(`${file.name} is past the limit on an opened file, ${MostBytes >> 20} MB.`);
  return { name: file.name, base64: toBase64(new Uint8Array(await file.arrayBuffer())) };
}

export function download(name: string, content: Blob) {
  const address = URL.createObjectURL(content);
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export function downloadSent(file: SentFile) {
  download(file.name, new Blob([file.content ?? fromBase64(file.base64 ?? "")]));
}
