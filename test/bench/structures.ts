// Each hand-written structure against the simple or library way of doing its job. Both sides must give the same
// answer. Times are CPU times, and the least of three turns each. Arguments: words from the names of the rows to run.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import Papa from "papaparse";
import { BTree } from "../../machines/machine/b-tree.ts";
import { Task } from "../../machines/machine/task.ts";
import { listMachines, machineSet } from "../../machines/machine-set.ts";
import { seededRandom } from "../../src/base/random.ts";
import { simulateRun } from "../../src/engine/simulate.ts";
import { loadInput } from "../../src/inputs/load.ts";
import { Decoder, eventOf, parseLine } from "../../src/log/codec/decoder.ts";
import { Encoder } from "../../src/log/codec/encoder.ts";
import { TokenBuffer } from "../../src/log/codec/token-buffer.ts";
import { arrivalSeal } from "../../src/log/format.ts";
import { prepare } from "../../src/scenario/prepare.ts";
import { makeJobs } from "../support/make-jobs.ts";
import { printTable, scratch } from "./measure.ts";

/** Ours, then the other way. Each returns its answer. */
type Contest = [() => unknown, () => unknown];

function file(name: string, text: string): string {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

async function generated(policy: string, machines: number, count: number, load: number) {
  const generate = {
    count,
    arrivals: { process: "poisson", load },
    size: { distribution: "exponential", mean: 1000 },
  };
  return prepare(
    await loadInput(file("run.json", JSON.stringify({ machines, policy, workload: { generate } }))),
  );
}

/** What greedy asks of a queue for each job, at a steady length. */
function queue(length: number, jobs: number): Contest {
  const random = seededRandom(1, "sizes");
  const terms = { patienceTicks: Infinity, level: 0 };
  const tasks = Array.from({ length: length + jobs }, (_, index) => {
    const job = { index, releaseTicks: 0, sizeTicks: 1, weight: 1 };
    return new Task(job, 0, Math.ceil(1e6 * random()), terms);
  });
  const [waiting, arriving] = [tasks.slice(0, length), tasks.slice(length)];
  function withTree(): number {
    const tree = new BTree((task) => task.remainingTicks);
    for (const task of waiting) tree.add(task);
    return arriving.reduce((total, task) => {
      const { ticksAhead, weightBehind } = tree.around(task.remainingTicks);
      tree.add(task);
      tree.shift();
      return total + ticksAhead + weightBehind;
    }, 0);
  }
  function withArray(): number {
    const sorted = waiting.toSorted((a, b) => a.remainingTicks - b.remainingTicks);
    return arriving.reduce((total, task) => {
      let [place, sum] = [0, 0];
      for (; place < length && sorted[place]!.remainingTicks <= task.remainingTicks; place++)
        sum += sorted[place]!.remainingTicks;
      for (let i = place; i < length; i++) sum += sorted[i]!.weight;
      sorted.splice(place, 0, task);
      sorted.shift();
      return total + sum;
    }, 0);
  }
  return [withTree, withArray];
}

/** Dispatch looks at every machine of a set that is listed one by one, and searches only ranges. */
async function dispatch(...settings: Parameters<typeof generated>): Promise<Contest> {
  const run = await generated(...settings);
  const everyMachine = [[0, run.setup.machines - 1]] as const;
  return [everyMachine, listMachines(everyMachine)].map((machines) => {
    const jobs = [...run.workload.jobs()].map((job) => ({ ...job, machines }));
    return async () => {
      let flow = 0;
      await simulateRun({ ...run, workload: { ...run.workload, jobs: () => jobs } }).forEach((event) => {
        if (event.type === "job.completed") flow += event.flow;
      });
      return flow;
    };
  }) as Contest;
}

const workIn = async (path: string): Promise<number> => (await loadInput(path)).trace!.demand.work;

function withPapaParse(path: string): number {
  const { data } = Papa.parse<string[]>(readFileSync(path, "utf8").trimEnd());
  const jobs = data.slice(1).map(([id, release, size, weight, machines]) => ({
    id,
    release: Number(release),
    size: Number(size),
    weight: Number(weight),
    machines: machineSet(machines!.split(" ").map(Number)),
  }));
  return jobs.reduce((work, { size }) => work + size, 0);
}

/** An empty last column keeps a file off the short cut for plain rows. */
function tables(): { plain: string; wider: string } {
  const text = makeJobs(300_000, 64, 0.9, 1);
  const wider = text.replaceAll("\n", ",\n").replace("\n", "note\n");
  return { plain: file("plain.csv", text), wider: file("wider.csv", wider) };
}

function tableReader({ wider } = tables()): Contest {
  return [() => workIn(wider), () => withPapaParse(wider)];
}

function plainRows({ plain, wider } = tables()): Contest {
  return [() => workIn(plain), () => workIn(wider)];
}

async function codec(direction: "write" | "read"): Promise<Contest> {
  const batches = [[]];
  await simulateRun(await generated("a", 64, 100_000, 0.9), { pace: () => void batches.push([]) }).forEach(
    (event) => {
      if (event.seq > 0) batches.at(-1).push(event);
    },
  );
  const [encoder, buffer] = [new Encoder(), new TokenBuffer()];
  function encode(events): Uint8Array {
    buffer.clear();
    for (const event of events) buffer.add(event);
    return encoder.encode(buffer);
  }
  function lineOf(event): string {
    const line = JSON.stringify(event);
    return event.type === "job.arrived" ? `${line.slice(0, -1)},"seal":${arrivalSeal(event)}}` : line;
  }
  const stringify = (events): Uint8Array => Buffer.from(`${events.map(lineOf).join("\n")}\n`);
  if (direction === "write")
    return [encode, stringify].map((write) => () => batches.map((events) => write(events).length)) as Contest;

  const blocks = batches.map((events) => encode(events).slice());
  const parse = (line: string) => eventOf(parseLine(line)!, 64)!;
  function decode(block: Uint8Array) {
    const events = [];
    for (const decoder = new Decoder(block); !decoder.isDone; )
      events.push(decoder.plainEvent(64) ?? parse(decoder.line()));
    return events;
  }
  const split = (block: Uint8Array) => new TextDecoder().decode(block).trimEnd().split("\n").map(parse);
  return [decode, split].map((read) => () => blocks.map((block) => read(block).at(-1)!.time)) as Contest;
}

const ROWS: [structure: string, against: string, task: string, () => Contest | Promise<Contest>][] = [
  ["B-tree", "a sorted array", "500,000 jobs through a queue of 10", () => queue(10, 500_000)],
  ["B-tree", "a sorted array", "10,000 jobs through a queue of 10,000", () => queue(10_000, 10_000)],
  [
    "Tournament",
    "asking every machine",
    "`least-work`, 30,000 jobs on 1,000 machines",
    () => dispatch("least-work", 1000, 30_000, 0.9),
  ],
  [
    "Delay bounds",
    "asking every machine",
    "`greedy`, 30,000 jobs on 400 machines at load 2",
    () => dispatch("greedy", 400, 30_000, 2),
  ],
  ["Table reader", "Papa Parse", "300,000 rows of CSV", tableReader],
  ["Plain rows", "the rest of the table reader", "the same, with only numbers", plainRows],
  ["Log encoder", "`JSON.stringify`", "the log of 100,000 jobs", () => codec("write")],
  ["Log decoder", "`JSON.parse`", "the same log", () => codec("read")],
];

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const words = process.argv.slice(2);
const results = [["Structure", "Against", "Task", "Ours", "Theirs", "Gain"]];
for (const [structure, against, task, prepareContest] of ROWS) {
  if (words.length > 0 && !words.some((word) => structure.includes(word))) continue;
  const contest = await prepareContest();
  const [least, answers] = [[Infinity, Infinity], []];
  for (let turn = 0; turn < 6; turn++) {
    const start = cpuSeconds();
    answers[turn % 2] = await contest[turn % 2]!();
    least[turn % 2] = Math.min(least[turn % 2]!, cpuSeconds() - start);
  }
  if (!isDeepStrictEqual(answers[0], answers[1])) throw new Error(`${structure}: the answers differ.`);
  const times = least.map((seconds) => `${Math.round(1000 * seconds)} ms`);
  results.push([structure, against, task, ...times, `${(least[1]! / least[0]!).toFixed(1)}×`]);
}
printTable(results, 3);
