import { isInput } from "../../machines/job.ts";
import type { MachineSet } from "../../machines/machine-set.ts";
import { type Setup, statedCluster } from "../../machines/setup.ts";
import { EACH_GROUP, type GroupKind } from "../../machines/site.ts";
import { Timescale } from "../../machines/timescale.ts";
import type { ByteSource } from "../io/source.ts";
import { lineOf } from "../log/format.ts";
import { LogReader } from "../log/reader.ts";
import { logSource } from "../log/source.ts";
import type { Input } from "../scenario/prepare.ts";
import { groupNamer, scenarioOf, specOf } from "../scenario/rerun.ts";
import { validateScenario } from "../scenario/validate.ts";
import { JobTable, type NamedMachines, type TableJob } from "../workload/job-table.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import type { Trace, Workload } from "../workload/workload.ts";
import { type LoggedTrace, runRecordNotices, withRunStarts } from "./log-record.ts";
import { madeUpNotices } from "./made-up.ts";

/** A log as something to run again: its settings, and its arrivals as the workload. */
export async function logAsInput(source: ByteSource, options: TraceOptions = {}): Promise<Input> {
  const file = source.name;
  const reader = new LogReader(logSource(source));
  const table = new JobTable();
  let setup!: Setup;
  let timescale!: Timescale;
  let machinesOf!: ReturnType<typeof confinementReader>;
  const starts: number[] = [];
  let editedLine: number | undefined;
  for await (const { events, unusualLines } of reader.batches({ checksSeals: true })) {
    for (const event of events) {
      if (event.type === "run.started") {
        setup = event.setup;
        timescale = new Timescale(setup);
        machinesOf = confinementReader(setup);
      } else if (event.type === "job.arrived" && isInput(event)) {
        table.add({ ...specOf(event, timescale), machines: machinesOf(event.machines) }, event.seq + 1);
      } else {
        if (event.type === "job.allocated") starts[event.job] = timescale.timeAt(event.time);
        continue;
      }
      const text = unusualLines.get(event.seq);
      if (text !== undefined && text !== lineOf(event)) editedLine ??= event.seq + 1;
    }
  }

  const edits = editedLine
    ? [`${file} has been edited, first at line ${editedLine}. It is run as it stands.`]
    : [];
  const notices = [...reader.notices, ...edits];
  const { skipped } = setup.workload;
  const facts = { unit: setup.unit, cluster: undefined, skipped, notices, file };
  const read = table.toTrace(facts);
  const logged: Trace =
    notices.length > 0 ? read : { ...read, on: (cluster) => asLogged(read.on(cluster), setup) };
  const hasOptions = Object.values(options).some((value) => value !== undefined);
  const narrowing = hasOptions ? await import("./log-trace-options.ts") : undefined;
  const narrowed = (trace: Trace, rows: JobTable): Trace =>
    narrowing?.withTraceOptions(trace, rows, setup, file, options) ?? trace;
  function asRun(): Trace {
    const rows = withRunStarts(table, starts, setup);
    return narrowed(rows.toTrace({ ...facts, notices: runRecordNotices(setup) }), rows);
  }
  // Clients' retries take job numbers too, so only without them does a job's number give its row.
  const jobs: Trace | LoggedTrace = {
    ...narrowed(logged, table),
    ...(starts.length > 0 && !setup.clients && { asRun }),
  };
  const locate = (): { file: string } => ({ file });
  // If the trace gave both a node count and a processor count, the log has both, and the new policy chooses one.
  const { batchCluster } = setup;
  const countsProcessors = (options.wide ?? "ignore") !== "ignore";
  const unsized = batchCluster && { machines: undefined, groups: undefined };
  return {
    scenario: validateScenario({ ...scenarioOf(setup), ...unsized, workload: { trace: file } }, locate),
    trace: batchCluster
      ? { ...jobs, cluster: countsProcessors ? batchCluster : statedCluster(setup), batchCluster }
      : jobs,
    notices: madeUpNotices(setup),
    locate,
  };
}

/** The same jobs keep their fingerprint and their tick 0, so that running a log as it is writes that log again. */
function asLogged(
  { demand, skipped, names, hasGpus, jobs }: Workload,
  { origin, workload, site }: Setup,
): Workload {
  // A limit may name a group whose jobs were all skipped, and so are not in the log.
  const namesOf = (kind: GroupKind): string[] => [
    ...new Set([
      ...names![kind],
      ...(site?.limits ?? []).flatMap((limit) => (limit[kind] === EACH_GROUP ? [] : (limit[kind] ?? []))),
    ]),
  ];
  const firstRelease = origin === 0 ? demand.firstRelease : origin;
  return {
    demand: { ...demand, firstRelease },
    fingerprint: workload.fingerprint,
    details: workload.details,
    siteDetails: workload.siteDetails,
    omittedFromLog: workload.omitted,
    names: { user: namesOf("user"), queue: namesOf("queue") },
    hasGpus,
    skipped,
    jobs,
  };
}

/** Turns a job's machines into group names where it can, so that the job stays in those groups if they are resized. */
function confinementReader(setup: Setup): (set: MachineSet | undefined) => TableJob["machines"] {
  if (setup.groups.length === 0) return (set) => set;
  const groupsOf = groupNamer(setup);
  const shared = new Map<string, NamedMachines>();
  return (set) => {
    const names = set && groupsOf(set);
    if (!names) return set;
    const key = JSON.stringify(set);
    if (!shared.has(key)) shared.set(key, { names });
    return shared.get(key);
  };
}
