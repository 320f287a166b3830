import { lastValueFrom, tap } from "rxjs";
import type { RunEvent } from "../../../machines/events.ts";
import { isInput } from "../../../machines/job.ts";
import { isOwn } from "../../../machines/policies.ts";
import { placesOf } from "../../../machines/setup.ts";
import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { simulateRun } from "../../engine/simulate.ts";
import { madeUpNotices } from "../../inputs/made-up.ts";
import { readInput } from "../../inputs/read-input.ts";
import { recognise } from "../../inputs/recognise.ts";
import { type ByteSource, peek } from "../../io/source.ts";
import { unpack } from "../../io/unpack.ts";
import { LogReader } from "../../log/reader.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import { withSettings } from "../../scenario/settings.ts";
import { comparePolicies } from "../../studies/compare/compare.ts";
import { arrivalsAsLog } from "../arrivals.ts";
import { checkPageLimit } from "../limits.ts";
import { CHUNK_EVENTS, packChunk } from "../model/event-store.ts";
import { blobSource } from "./blob-source.ts";
import { settingsOf, traceOptionsOf, UNINHERITED } from "./choices.ts";
import { diagnose } from "./diagnose.ts";
import { isPage, sourceInReport } from "./dropped-report.ts";
import {
  changesOf,
  NOT_TOGETHER,
  type PoliciesToCompare,
  type WorkerMessage,
  type WorkerRequest,
  type WorkerResult,
} from "./protocol.ts";
import { startingPointOf } from "./starting-point.ts";

type Post = (message: WorkerMessage) => void;

/** Runs, compares or diagnoses an input, posting its progress and its events as they come. */
export async function handleRequest(request: WorkerRequest, post: Post): Promise<WorkerResult> {
  const { choices, toCompare, toDiagnose } = request;
  const isReport = isPage(new Uint8Array(await request.source.blob.slice(0, 64).arrayBuffer()));
  const source = isReport ? await sourceInReport(request.source) : request.source;
  const open = (name: string, blob: Blob): ByteSource =>
    unpack(blobSource(name, blob, (share) => post({ type: "progress", doing: "Reading", share })));
  const file = open(source.name, source.blob);
  const [head, bytes] = await peek(source.expected ? arrivalsAsLog(file) : file, 2 ** 16);
  const kind = recognise(head, source.name);
  if (source.companion && kind !== "scenario")
    throw new InputError(NOT_TOGETHER.problem, NOT_TOGETHER.remedy);
  const isUnchanged = Object.keys(changesOf({ source, choices })).length === 0;
  // A report that is shown as it was written carries its run's own notices.
  const { notices = [], expected } = source;
  if (kind === "log" && isUnchanged && !toCompare && !toDiagnose && !expected)
    return { notices: [...notices, ...(await replay(bytes, source.blob, post)).notices], isFromLog: true };

  const read = await readInput(bytes, {
    trace: { ...source.trace, ...traceOptionsOf(choices) },
    async open(path) {
      const { companion } = source;
      if (companion && companion.name === path.split(/[/\\]/).at(-1)) return open(path, companion);
      const problem = `This scenario takes its jobs from ${quoted(path)}, which a page cannot open by itself.`;
      throw new InputError(problem, "Open or drop both files together.", { file: source.name });
    },
  });
  if (source.companion && !read.trace) throw new InputError(NOT_TOGETHER.problem, NOT_TOGETHER.remedy);
  if (toDiagnose) return diagnose(read, toDiagnose, post);
  const { settings = {} } = source;
  const isBareTrace = kind !== "log" && read.trace !== undefined && !source.companion;
  const start = isBareTrace ? startingPointOf(read, settings, choices) : undefined;
  const given = withSettings(withSettings(read.scenario, start?.settings ?? {}), settings);
  const input = { ...read, scenario: withSettings(given, settingsOf(choices, given)) };
  if (toCompare) return compare(input, toCompare, post);
  const result = await simulate(input, post);
  if (expected && isUnchanged) return { notices, expected };
  const rerun = `This is not the run that ${quoted(source.name)} holds: its jobs were run again, with your changes.`;
  return {
    notices: [...(kind === "log" ? [rerun] : [...notices, ...(start?.notices ?? [])]), ...result.notices],
    clockStart: read.trace?.clockStart,
  };
}

async function replay(bytes: ByteSource, blob: Blob, post: Post): Promise<WorkerResult> {
  // An uncompressed log's footer counts its events, so one that is too long is refused before it is read.
  checkPageLimit("events", Number(/\n\{"events":(\d+)/.exec(await blob.slice(-256).text())?.[1] ?? 0));
  const reader = new LogReader(bytes);
  const sender = new ChunkSender(post);
  const notices: string[] = [];
  for await (const { events } of reader.batches()) {
    if (events[0]?.type === "run.started") notices.push(...madeUpNotices(events[0].setup));
    for (const event of events) sender.add(event);
  }
  sender.flush();
  return { notices: [...notices, ...reader.notices] };
}

async function simulate(input: Input, post: Post): Promise<WorkerResult> {
  if (isOwn(input.scenario.policy.name)) {
    const problem = "A custom policy made this run, and the page never runs a policy's code.";
    throw new InputError(
      problem,
      "Choose a built-in policy, or use flowshed view with --policy and its file.",
    );
  }
  const run = prepare(input);
  const { jobs } = run.workload.demand;
  checkPageLimit("jobs", jobs);
  checkPageLimit("machines", placesOf(run.setup));
  const sender = new ChunkSender(post);
  let arrived = 0;
  const pace = (): undefined => void post({ type: "progress", doing: "Simulating", share: arrived / jobs });
  const record = tap((event: RunEvent) => {
    if (event.type === "job.arrived" && isInput(event)) arrived++;
    sender.add(event);
  });
  await lastValueFrom(simulateRun(run, { pace }).pipe(record));
  sender.flush();
  return { notices: run.notices };
}

async function compare(
  input: Input,
  { policies, aim }: PoliciesToCompare,
  post: Post,
): Promise<WorkerResult> {
  const contenders = policies.map((spec) => ({ spec }));
  const comparison = await comparePolicies(input, contenders, {
    settings: { ...UNINHERITED, "policy.shed": null },
    ...aim,
    pace: (finished) =>
      void post({
        type: "progress",
        doing: `Running ${policies[finished]}`,
        share: finished / policies.length,
      }),
  });
  return { notices: [], comparison };
}

/** Posts events a chunk at a time, so that the page can index one while the next is made. */
class ChunkSender {
  private events: RunEvent[] = [];

  constructor(private readonly post: Post) {}

  add(event: RunEvent): void {
    if (event.type === "run.started") checkPageLimit("machines", placesOf(event.setup));
    if (this.events.push(event) === CHUNK_EVENTS) this.flush();
  }

  flush(): void {
    if (this.events.length === 0) return;
    checkPageLimit("events", this.events.at(-1)!.seq);
    this.post({ type: "events", chunk: packChunk(this.events) });
    this.events = [];
  }
}
