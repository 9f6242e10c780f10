import { Signal } from "../page/dom";
import type { Problem } from "./types";

export const connection = new Signal<"open" | "lost" | "locked">("open");

/** The host answered, with a reason for not doing it. */
export class Refusal extends Error {
  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export function lost() {
  connection.setIfChanged("lost");
  return new Error("The host cannot be reached.");
}

interface Call {
  method?: string;
  body?: unknown;
  signal?: AbortSignal;
}

/** Paths are relative, so the page works under a proxy's prefix. Where a token is set, the browser asks for it and sends it. */
export async function call(path: string, { body, method = body === undefined ? "GET" : "POST", signal }: Call = {}) {
  const address = new URL(path, location.origin + location.pathname);
  const response = await fetch(address, {
    method,
    signal,
    body: JSON.stringify(body),
    headers: { "Content-Type": "application/json" },
  }).catch((fault: unknown) => {
    throw signal?.aborted ? fault : lost();
  });
  if (!response.ok && !response.headers.get("Content-Type")?.includes("problem+json")) throw lost();
  connection.setIfChanged(response.status === 401 ? "locked" : "open");
  if (!response.ok) throw new Refusal((await response.json()) as Problem);
  return response;
}

const NotFinite = /"(NaN|-?Infinity)"/;

/** Makes numbers of "NaN" and "Infinity", and text of a seed that is too long for a number. */
function parse(json: string): unknown {
  const text = json.replace(/"seed": ?(\d{16,})(?=[,}\s])/g, '"seed":"$1"');
  if (!NotFinite.test(text)) return JSON.parse(text);
  return JSON.parse(text, (key, value: unknown) =>
    (value === "NaN" || value === "Infinity" || value === "-Infinity") && key !== "name" && key !== "model"
      ? Number(value)
      : value,
  );
}

export async function ask<T>(path: string, options?: Call) {
  return parse(await (await call(path, options)).text()) as T;
}

/** The objects of a response that has one on each line. Of those that arrive together, only the last is given. */
export async function* latestLines<T extends object>(response: Response, signal: AbortSignal) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = ""; reader;) {
    const { value, done } = await reader.read().catch((fault: unknown) => {
      throw signal.aborted ? fault : lost();
    });
    if (done) return;
    const lines = (rest + value).split("\n");
    rest = lines.pop() ?? "";
    const last = lines.pop();
    if (last === undefined) continue;
    const line = parse(last) as T | Problem;
    if ("detail" in line) throw new Refusal(line);
    yield line;
  }
}
