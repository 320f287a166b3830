import fc from "fast-check";
import { expect } from "vitest";
import { machineSet } from "../../../machines/machine-set.ts";
import { InputError } from "../../../src/base/errors.ts";
import { recognise } from "../../../src/inputs/recognise.ts";
import { bytesOf, load } from "./support.ts";

const hundredths = (min: number) => fc.integer({ min, max: 1e9 }).map((value) => value / 100);
export const numericJob = fc.record({
  id: fc.nat().map(String),
  release: hundredths(0),
  size: hundredths(1),
});
const textId = fc.string({ unit: fc.constantFrom(...'ab é日😀,;|\t"\n=\\') }).map((text) => `j${text}.`);
export const fullJob = fc.record({
  id: fc.oneof(textId, fc.nat().map(String)),
  release: hundredths(0),
  size: hundredths(1),
  weight: hundredths(0),
  machines: fc.array(fc.nat(9), { maxLength: 5 }),
});
export const some = <Job>(job: fc.Arbitrary<Job>) => fc.array(job, { minLength: 1, maxLength: 12 });

const ENCODINGS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\ufeff${text}`),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text: string) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];

/** How a file is saved and delivered, which must never matter. */
const saving = fc.record({
  encode: fc.constantFrom(...ENCODINGS),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r", "\r\r\n"),
  ending: fc.constantFrom("", "\n", "\n \n\n"),
  chunkBytes: fc.integer({ min: 1, max: 700 }),
});

/** Checks that whatever `write` makes of the jobs reads back as those jobs, by release. */
export function readsBack<Job extends { release: number; machines?: number[] }, Style>(
  job: fc.Arbitrary<Job>,
  style: fc.Arbitrary<Style>,
  write: (jobs: Job[], style: Style) => string,
) {
  return fc.assert(
    fc.asyncProperty(
      some(job),
      style,
      saving,
      async (jobs, chosen, { encode, lineEnd, ending, chunkBytes }) => {
        const text = (write(jobs, chosen).replace(/\n$/, "") + ending).replaceAll("\n", lineEnd);
        const expected = jobs
          .map((one) => ({
            weight: 1,
            ...one,
            machines: one.machines?.length ? machineSet(one.machines) : undefined,
          }))
          .sort((a, b) => a.release - b.release);
        expect(recognise(encode(text), "file")).toBe("trace");
        expect((await load(encode(text), {}, chunkBytes)).jobs).toEqual(expected);
      },
    ),
  );
}

/** Reads the bytes or refuses them cleanly, and accounts for every record. */
export async function survives(bytes: Uint8Array, options: object) {
  recognise(bytes, "file");
  try {
    const { jobs, skipped, records } = await load(bytes, options);
    expect(Object.values(skipped).reduce((sum, count) => sum + count, jobs.length)).toBe(records);
    for (const { release, size, weight } of jobs)
      expect(Number.isFinite(release + size + weight) && size > 0).toBe(true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message.replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
}

/** Checks `survives` on what `write` makes of some jobs, with a few characters changed. */
export function survivesDamage(write) {
  const splice = fc.tuple(
    fc.nat(),
    fc.nat(6),
    fc.string({ unit: fc.constantFrom(...'09e-.,:;|"[]{}#/ \n\0\x1b\\é'), maxLength: 3 }),
  );
  const damaged = fc.tuple(some(numericJob), fc.array(splice, { maxLength: 4 })).map(([jobs, splices]) =>
    splices.reduce((text, [place, length, insert]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + insert + text.slice(at + length);
    }, write(jobs)),
  );
  return fc.assert(
    fc.asyncProperty(damaged, fc.boolean(), (text, skipBadRows) => survives(bytesOf(text), { skipBadRows })),
  );
}
