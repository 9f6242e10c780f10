import { fromBase64, toBase64 } from "../page/files";
import { isWork, type Work } from "./draft";

const through = (content: BlobPart, stream: GenericTransformStream) =>
  new Response(new Blob([content]).stream().pipeThrough(stream));

export const addressOf = (hash: string) => `${location.origin}${location.pathname}#/${hash}`;

/** A link holds the model and its settings, seed included, so it needs nothing stored and gives the same digits. */
export async function linkTo({ draft, settings }: Work) {
  const model = draft.loaded ? { name: draft.name, loaded: { name: draft.loaded.name }, data: [] } : draft;
  const packed = await through(JSON.stringify({ draft: model, settings }), new CompressionStream("deflate")).arrayBuffer();
  return addressOf(`open/v1.${toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`);
}

export async function readLink(text: string) {
  const version = Number(/^v(\d+)\./.exec(text)?.[1]);
  if (version > 1) throw new Error(`A newer Poisson made that link, in version ${version}, and this one reads up to version 1.`);
  try {
    const packed = fromBase64(text.replace(/^v1\./, "").replaceAll("-", "+").replaceAll("_", "/"));
    const work: unknown = await through(packed, new DecompressionStream("deflate")).json();
    if (isWork(work)) return work;
  } catch {
    // The message below covers every way in which it can be damaged.
  }
  throw new Error("That link is damaged or cut short, so it cannot be opened.");
}
