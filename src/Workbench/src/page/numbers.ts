/** A number to some significant digits, with all its whole digits. */
export function figure(value: number | undefined, digits = 4) {
  if (value === undefined) return "–";
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size >= 1e12 || size < 1e-4) return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
  return value.toLocaleString("en", size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits });
}

export const duration = (seconds: number) => (seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${figure(seconds, 3)} s`);

/** The least of 1, 2 and 5 times a power of ten that reaches a positive value. */
export function roundUp(value: number) {
  const decade = Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map(digit => Number(`${digit}e${decade}`)).find(round => round >= value) ?? value;
}

/** A finite number as typed. `1,5` and `1,000` are refused, because each has two readings. */
export function typedNumber(text: string) {
  const plain = text.trim().replaceAll("_", "").replace("−", "-");
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}
