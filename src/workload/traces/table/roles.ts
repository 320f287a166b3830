import type { TimeUnit } from "../../../../machines/setup.ts";
import { InputError } from "../../../base/errors.ts";
import { printable, quoted } from "../../../base/printable.ts";
import { suggest } from "../../../base/suggest.ts";
import type { Reading } from "../reading.ts";
import { ROLES, type Role, TIME_ROLES } from "../vocabulary.ts";
import { unitNamed } from "./numbers.ts";

/** The names that stand for each role, best first, as `plainName` writes them. */
export type UsualNames = Readonly<Partial<Record<Role | "category" | "vagueSize", string>>>;

/** Each role's column, or -1. */
export type Columns = Record<Role, number>;

export const USUAL_NAMES: UsualNames = {
  id: "id jobid job jobnumber jobno taskid task requestid uuid jobname taskname name",
  release: `release releasetime released releasedat arrival arrivaltime arrivaldate arrived arrivedat arrive arrivetime
    submit submittime submitdate submitted submittedat submittedtime submission submissiontime subtime timesubmit
    timesubmission queuedat queuedtimestamp enqueuedat enqueuetime created createdat createtime creationtime
    timestamp datetime time ts t date`,
  size: `size jobsize duration jobduration runtime executiontime exectime servicetime processingtime bursttime burst
    elapsed elapsedtime timeelapsed wallclock walltimeused`,
  /** Taken only if nothing else gives a size, as these often mean something else. */
  vagueSize: "service work length walltime",
  start: "start starttime started startedat startdate startingtime starttimestamp timestart begin begintime",
  end: `end endtime ended endedat enddate endtimestamp timeend finish finishtime finished finishedat completed
    completedat completiontime stop stoptime`,
  weight: "weight jobweight priority prio importance",
  /** What `--weights` maps when there is no weight column. */
  category: "qos queue queuename class tier partition",
  machines: "machines eligible eligiblemachines allowedmachines",
  group: "group partition machinegroup pool queue queuename",
  processors: `processors procs nprocs numprocs numprocessors allocatedprocessors numberofallocatedprocessors cpus
    ncpus numcpus cpunum cores ncores numcores requestednumberofresources`,
  wait: "wait waittime waitingtime queuetime",
  requested: "requested requestedtime timelimit",
  user: "user username userid owner",
};

/** Without case, spaces or punctuation. */
export function plainName(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** `Run time (ms)`, `runTimeMs` and `run_time_in_ms` are all `runtime` in ms. */
export function splitUnit(name: string): [stem: string, unit: TimeUnit | undefined] {
  const words = name
    .slice(0, 200)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .match(/[\p{L}\p{N}]+/gu);
  const last = words?.pop() ?? "";
  const unit = unitNamed(last);
  if (!words || (!unit && !/^(utc|epoch|unix)$/i.test(last))) return [plainName(name), undefined];
  if (words.at(-1)?.toLowerCase() === "in") words.pop();
  return [plainName(words.join("")), unit];
}

/** Finds a column for each role that has one: where the user says, or else by a usual name. */
export function findColumns(names: readonly string[], usual: UsualNames, reading: Reading): Columns {
  const { columns: chosen = {}, weights } = reading.options;
  const plain = names.map(plainName);
  const stems = names.map((name) => splitUnit(name)[0]);
  const columns = Object.fromEntries(ROLES.map((role) => [role, locate(chosen[role], names)])) as Columns;
  const taken = new Set(Object.values(columns));

  function search(candidates: string | undefined, isTime: boolean): number {
    const found = (candidates?.match(/\S+/g) ?? []).flatMap((name) => [
      plain.indexOf(name),
      isTime ? stems.indexOf(name) : -1,
    ]);
    // A queue may give both the weight and the group, but a time has one meaning.
    return found.find((column) => column >= 0 && !(isTime && taken.has(column))) ?? -1;
  }

  for (const role of ROLES) {
    if (chosen[role] !== undefined || (role === "group" && !reading.wantsGroups)) continue;
    const candidates = role === "weight" && weights ? `${usual.weight} ${usual.category}` : usual[role];
    columns[role] = search(candidates, (TIME_ROLES as readonly Role[]).includes(role));
  }

  const wantsDifference = chosen.size === undefined && (chosen.start ?? chosen.end) !== undefined;
  if (wantsDifference && columns.end >= 0) columns.size = -1;
  if (columns.release < 0) columns.release = columns.start;
  if (columns.start < 0 && chosen.end !== undefined) columns.start = columns.release;
  if (columns.size < 0 && columns.start >= 0 && columns.end >= 0) return columns;
  const size = columns.size < 0 && chosen.size === undefined ? search(usual.vagueSize, true) : columns.size;
  return { ...columns, size, end: -1 };
}

export function hasTimes({ release, size, end }: Columns): boolean {
  return release >= 0 && (size >= 0 || end >= 0);
}

/** A name wins over a position, should a column be called 2. */
function locate(wanted: string | number | undefined, names: readonly string[]): number {
  if (wanted === undefined) return -1;
  if (typeof wanted === "number") return wanted <= names.length ? wanted - 1 : -1;
  if (names.includes(wanted)) return names.indexOf(wanted);
  const named = names.findIndex((name) => name !== "" && plainName(name) === plainName(wanted));
  return named < 0 && /^[1-9]\d*$/.test(wanted) ? locate(Number(wanted), names) : named;
}

export function listNames(names: readonly string[]): string {
  const shown = names.filter((name) => name !== "");
  return shown.slice(0, 20).map(quoted).join(", ") + (shown.length > 20 ? ", …" : "");
}

/** Throws unless every column that the options name or need is there, and a release and a size. */
export function requireColumns(names: readonly string[], columns: Columns, reading: Reading): void {
  const { columns: chosen = {}, weights } = reading.options;
  for (const role of ROLES) {
    const wanted = chosen[role];
    if (wanted !== undefined && wanted !== "none" && locate(wanted, names) < 0) {
      const remedy = printable(
        suggest(
          String(wanted),
          names.map((name) => name.slice(0, 60)),
        ),
      );
      throw new InputError(`There is no column ${quoted(String(wanted))} to take the ${role} from.`, remedy);
    }
    const first = names[columns[role]];
    if (
      first &&
      wanted === undefined &&
      names.filter((name) => plainName(name) === plainName(first)).length > 1
    ) {
      const remedy = `Choose one by its position: --columns ${role}=${columns[role] + 1}.`;
      throw new InputError(`Several columns are called ${quoted(first)}.`, remedy);
    }
  }
  const missing = [
    columns.release < 0 && "release",
    columns.size < 0 && columns.end < 0 && "size",
    weights && columns.weight < 0 && "weight",
    reading.wantsGroups && columns.group < 0 && "group",
  ].filter((role) => typeof role === "string");
  if (missing.length === 0) return;
  const flag = `--columns ${missing.map((role) => `${role}=NAME`).join(",")}`;
  const otherwise = missing.includes("size")
    ? " A size can also be end minus start: start=NAME,end=NAME."
    : "";
  throw new InputError(
    `Found no column for the ${missing.join(" or the ")} among ${listNames(names)}.`,
    `Say which to take with ${flag}.${otherwise}`,
  );
}
