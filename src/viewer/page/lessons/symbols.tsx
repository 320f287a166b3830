import type { JSX } from "preact";

/** The symbols and terms of art that events and accounts use, each with a pattern that finds it in a text. */
const SYMBOLS: readonly (readonly [symbol: string, pattern: RegExp, meaning: string])[] = [
  ["T", /\bT\b/, "the policy's estimate of flow times"],
  ["ε", /ε/, "the dial for how much is rejected"],
  ["τ", /τ/, "the tolerance: τ × ε is the share of arrivals that a phase may reject"],
  ["α", /α/, "a queue may hold α × T of work"],
  ["β", /β/, "each class holds sizes β times those of the one below"],
  ["K", /\bK\b/, "the patience: under b, no job stays longer than K × T"],
  ["level", /\blevel \d|\blevel -/, "T's step on its ladder"],
  ["quota", /\bquota\b/, "the weight that must arrive before T may fall"],
  ["class", /\bclass [-\d∞]/, "a band of size per weight, with a queue on each machine"],
  ["head", /\bhead\b/, "the first job in the queue"],
];

/** Explains the symbols that some text uses. */
export function Symbols({ text }: { text: string }): JSX.Element | null {
  const used = SYMBOLS.filter(([, pattern]) => pattern.test(text));
  if (used.length === 0) return null;
  return (
    <p class="symbols">
      {used.map(([symbol, , meaning]) => (
        <span key={symbol}>
          <b>{symbol}</b>: {meaning}.{" "}
        </span>
      ))}
    </p>
  );
}
