import type { RunRequest, SentFile } from "../api/types";

/** A word as a POSIX shell needs it. */
const quoted = (word: string) => (/^[\w.,:=+/@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const isFile = (value: unknown): value is SentFile => typeof value === "object" && value !== null && "name" in value;

/** The command line that does what a request does, and the files that it reads. */
export function commandOf(
  verb: string,
  { model, source, file, data = [], options, ...settings }: RunRequest,
  positional: string[] = [],
) {
  const files = [...data];
  const word = (value: unknown): string => {
    if (typeof value !== "object" || value === null) return String(value);
    const given = value as RunRequest;
    const sent = isFile(value)
      ? value
      : (given.file ?? (given.source === undefined ? undefined : { name: "model.pos", content: given.source }));
    if (!sent) return given.model ?? "";
    files.push(sent);
    return sent.name.startsWith("-") ? `./${sent.name}` : sent.name;
  };
  const flags = ([key, value]: [string, unknown]): string[] => {
    const flag = key === "replications" ? "-n" : `--${key.replaceAll("_", "-")}`;
    if (value === undefined || value === null) return [];
    if (typeof value === "boolean") return key === "deterministic" ? (value ? [] : ["--no-deterministic"]) : value ? [flag] : [];
    if (key === "set") return Object.entries(value).flatMap(([name, number]) => [flag, `${name}=${String(number)}`]);
    return [value].flat().flatMap(item => (positional.includes(key) ? [word(item)] : [flag, word(item)]));
  };
  const subject = [word({ model, source, file })].filter(Boolean);
  const words = ["poisson", verb, ...subject, ...[...Object.entries(options ?? {}), ...Object.entries(settings)].flatMap(flags)];
  return { line: words.map(quoted).join(" "), files };
}
