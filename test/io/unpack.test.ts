import fc from "fast-check";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { Xxh64 } from "../../src/io/packed/xxh64.ts";
import { unpack } from "../../src/io/unpack.ts";
import { readTrace } from "../../src/workload/traces/read-trace.ts";
import { packed } from "../workload/traces/fixtures.ts";
import { sourceOf } from "../workload/traces/support.ts";

/** What each fixture holds. They were packed by bzip2, xz, zstd and Info-ZIP. */
const JOBS = `id,release,size\n${Array.from({ length: 200 }, (_, i) => `${i},${((i * 7) % 1000) + i * 1000},${((i * i) % 97) + 1}\n`).join("")}`;
const STREAMS = ["jobs.csv.bz2", "jobs.csv.xz", "jobs.csv.zst"];
const ALL = [...STREAMS, "jobs.zip", "zip64.zip", "streamed.zip"];

const zipOf = (files: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));

async function unpacked(bytes: Uint8Array, chunkBytes?: number) {
  const chunks = [];
  for await (const chunk of unpack(sourceOf(bytes, chunkBytes)).chunks) chunks.push(chunk);
  return String(Buffer.concat(chunks));
}

test.for(ALL)("%s unpacks, however it is delivered", async (name) => {
  for (const chunkBytes of [3, 2 ** 16]) expect(await unpacked(packed(name), chunkBytes)).toBe(JOBS);
});

test.for(STREAMS)("two of %s end to end are both read", async (name) => {
  expect(await unpacked(Buffer.concat([packed(name), packed(name)]))).toBe(JOBS + JOBS);
});

test.for(ALL)("%s, cut or with a byte changed, never gives other content", (name) => {
  const whole = packed(name);
  const place = fc.integer({ min: 10, max: whole.length - 1 });
  const cut = place.map((end) => whole.subarray(0, end));
  const changed = fc
    .tuple(place, fc.nat(7))
    .map(([at, bit]) => Uint8Array.from(whole).with(at, whole[at] ^ (1 << bit)));
  return fc.assert(
    fc.asyncProperty(fc.oneof(cut, changed), async (bytes) => {
      const outcome = await unpacked(bytes).catch((error) => error);
      if (!(outcome instanceof InputError)) expect(outcome).toBe(JOBS);
    }),
    { numRuns: 40 },
  );
});

test("a file that would have to be held is refused once it passes 1 GiB", async () => {
  const chunk = Buffer.concat([packed("jobs.csv.xz")], 2 ** 24);
  let sent = 0;
  async function* chunks() {
    for (; ; sent++) yield chunk;
  }
  await expect(readTrace(unpack({ name: "endless", chunks: chunks() }))).rejects.toThrow("at most 1 GiB");
  expect(sent).toBe(64);
});

test("two xz files can be read side by side", async () => {
  const [first, second] = [0, 1].map(() =>
    unpack(sourceOf(packed("jobs.csv.xz"))).chunks[Symbol.asyncIterator](),
  );
  // Long enough to be still open when the other starts.
  const long = unpack(sourceOf(packed("blank.xz"))).chunks[Symbol.asyncIterator]();
  await long.next();
  expect((await first.next()).value).toEqual((await second.next()).value);
  await long.return?.();
});

test.for(["blank.bz2", "blank.xz", "blank.zst"])("a bomb made of copies of %s is refused", async (name) => {
  const bomb = Buffer.concat(Array(2000).fill(packed(name)));
  const source = unpack(sourceOf(bomb, 2 ** 24));
  await expect(readTrace(source, { format: "jsonl" })).rejects.toThrow(/longer than 16 MiB/);
});

test.for([
  ["", 0x51d8e999],
  ["Nobody inspects the spammish repetition", 0x8a378bf1],
] as const)("XXH64 of %j, a byte at a time", ([text, low]) => {
  const hash = new Xxh64();
  for (const byte of Buffer.from(text)) hash.add(Uint8Array.of(byte));
  expect(hash.low32()).toBe(low);
});

describe("a zip archive", () => {
  test("may hold a folder, a README and what macOS adds", async () => {
    const files = {
      "a/": "",
      "a/README.md": "x",
      "a/jobs.csv": JOBS,
      "a/.DS_Store": "x",
      "__MACOSX/a/._jobs.csv": "x",
    };
    expect(await unpacked(zipOf(files))).toBe(JOBS);
  });

  test.for([
    [zipOf({ "a.csv": "x", "b.csv": "x" }), 'holds 2 files: "a.csv", "b.csv"'],
    [zipOf({}), "holds no data"],
    [zipOf({ mimetype: "x", "content.xml": "x" }), "an OpenDocument file"],
    [packed("password.zip"), "protected by a password"],
  ] as const)("is refused if it is not one readable file (%#)", ([bytes, problem]) =>
    expect(unpacked(bytes)).rejects.toThrow(problem),
  );
});
