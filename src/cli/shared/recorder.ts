import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { RunEvent } from "../../../machines/events.ts";
import type { Fold } from "../../analysis/events/fold.ts";
import { RequestsTable } from "../../analysis/requests/requests-table.ts";
import { JobsTable, PhasesTable } from "../../analysis/summary/csv-tables.ts";
import { InputError } from "../../base/errors.ts";
import { OutputFile } from "../../io/output-file.ts";
import type { ThreadedLogWriter } from "../../log/threaded-writer.ts";
import type { LogWriter } from "../../log/writer.ts";
import type { Run } from "../../scenario/run.ts";
import { notice } from "./print.ts";

export interface OutputFlags {
  readonly log?: string;
  readonly jobs?: string;
  readonly requests?: string;
  readonly phases?: string;
  readonly html?: string;
}

/** In a run of fewer jobs, starting a thread for the log takes longer than the thread saves. */
const JOBS_WORTH_A_THREAD = 100_000;

/** The user stopped the run. */
export class Interrupted extends Error {}

/** The files that a run writes as it goes. None replaces an older file until the run has succeeded. */
export class Recorder implements Fold {
  private readonly folds: Fold[] = [];
  private readonly files: OutputFile[] = [];
  /** These write the outputs that need every event, such as the HTML report. */
  private readonly lastWrites: (() => Promise<void>)[] = [];
  private log: { readonly file: OutputFile; readonly writer: LogWriter | ThreadedLogWriter } | undefined;
  private hasEnded = false;

  static async open(flags: OutputFlags, run: Run, name: string): Promise<Recorder> {
    const recorder = new Recorder();
    try {
      await recorder.openFiles(flags, run, name);
    } catch (error) {
      await Promise.all(recorder.files.map((file) => file.discard()));
      throw error;
    }
    return recorder;
  }

  get hasFiles(): boolean {
    return this.files.length > 0;
  }

  add(event: RunEvent): void {
    for (const fold of this.folds) fold.add(event);
  }

  /** Resolves when the files can take more. It also lets signal handlers run. */
  async flush(): Promise<void> {
    await this.drainLog("take");
    await Promise.all([...this.files.map((file) => file.flush()), setImmediate()]);
  }

  async commit(): Promise<void> {
    await this.drainLog("close");
    this.hasEnded = true;
    for (const write of this.lastWrites) await write();
    // Every file is safely written before any takes an older one's place.
    for (const file of this.files) await file.close();
    for (const file of this.files) await file.commit();
  }

  /**
   * Cleans up after a run that did not finish. Half a table would mislead, so only the log is kept. If the run
   * failed on bad input and an older log had the same name, the older one is restored instead.
   */
  async abandon(cause: unknown): Promise<void> {
    const log = this.log?.file;
    const isWriteFailure =
      cause instanceof InputError && this.files.some(({ path }) => path === cause.place.file);
    // The other files are removed first, which may free the disk space that the log needs.
    await Promise.all(this.files.filter((file) => file !== log).map((file) => file.discard()));
    if (!log) return;
    const rest = await this.log!.writer.close();

    if (cause instanceof Interrupted || isWriteFailure || !log.previous) {
      for (const bytes of rest) log.write(bytes);
      // A failure here is not thrown, since it would hide the error that stopped the run.
      const isWritten = await log.close().then(
        () => true,
        () => false,
      );
      if (!log.isEmpty) return reportKeptLog(log, isWritten && this.hasEnded);
    }
    await log.discard();
    if (log.previous) notice(`${log.path} is left as it was.`);
  }

  private async openFiles(
    { log, jobs, requests, phases, html }: OutputFlags,
    { setup, notices, workload }: Run,
    name: string,
  ): Promise<void> {
    for (const [path, Table] of [
      [jobs, JobsTable],
      [requests, RequestsTable],
      [phases, PhasesTable],
    ] as const) {
      if (path === undefined) continue;
      const file = this.track(await OutputFile.open(path));
      this.folds.push(new Table(setup, (text) => file.write(text)));
    }
    if (html !== undefined) {
      const report = new (await import("../../viewer/report.ts")).Report(name, notices);
      const file = this.track(await OutputFile.open(html));
      this.folds.push(report);
      this.lastWrites.push(async () => file.write(await report.html()));
    }
    // The log is opened last, since that moves an older log aside.
    if (log !== undefined) {
      const file = this.track(await OutputFile.open(log, "growing"));
      this.log = { file, writer: await writerFor(workload.demand.jobs) };
      this.folds.push(this.log.writer);
    }
  }

  private track(file: OutputFile): OutputFile {
    this.files.push(file);
    return file;
  }

  private async drainLog(how: "take" | "close"): Promise<void> {
    for (const bytes of (await this.log?.writer[how]()) ?? []) this.log!.file.write(bytes);
  }
}

async function writerFor(jobs: number): Promise<LogWriter | ThreadedLogWriter> {
  if (jobs >= JOBS_WORTH_A_THREAD && availableParallelism() > 1)
    return new (await import("../../log/threaded-writer.ts")).ThreadedLogWriter();
  const { LogWriter } = await import("../../log/writer.ts");
  return new LogWriter((await import("node:crypto")).createHash("sha256"));
}

function reportKeptLog({ path, previous }: OutputFile, isComplete: boolean): void {
  const name = path === "-" ? "The log" : path;
  notice(
    isComplete
      ? `${name} is complete.`
      : `${name} is incomplete. It holds the events so far, and they replay.`,
  );
  if (previous) notice(`The file that had that name is now ${previous}.`);
}
