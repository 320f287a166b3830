import { InputError } from "../../../base/errors.ts";
import { type Columns, ROLES, type Role, TIME_ROLES } from "../option-values.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import type { Dialect, Names } from "./dialect.ts";
import { dialectsOf } from "./dialects.ts";
import { Header, splitUnit } from "./names.ts";
import { withDerived } from "./rules.ts";
import {
  ADDED_NAMES,
  ARRIVAL_NAMES,
  REQUEST_COLUMNS,
  SCHEDULER_COLUMNS,
  SIZE_NAMES,
  TIMESTAMP_NAMES,
  USUAL_NAMES,
} from "./usual-names.ts";
import { isSum, parseSum, type WeightedSum } from "./weighted-sum.ts";
import { columnsMeaning } from "./words.ts";

/** How far the name of the size's column can be trusted. It is `named` if the user or a dialect chose the column. */
type SizeKind = keyof typeof SIZE_NAMES | "named";

/** What a table's columns mean. */
export interface Roles {
  readonly header: Header;
  readonly dialect: Dialect | undefined;
  /** The names that were looked for. */
  readonly names: Names;
  readonly columns: Columns;
  readonly sizeKind: SizeKind;
  /** Another column that is just as likely to be the size, or -1. */
  readonly otherSize: number;
  readonly sum: WeightedSum | undefined;
  /** Whether the size's column is known to include the time for which a job was suspended. */
  readonly countsSuspension: boolean;
  /** Whether the release is the start less the wait, in the rows that have both. */
  readonly isQueuedLater: boolean;
  /** Present if the rows are requests to a service. */
  readonly requests: TraceMetadata["requests"];
}

/** Finds each role's column. The user's choice comes first, then the dialect's or the usual names, then words. */
export function findRoles(names: readonly string[], builder: TraceBuilder, given?: Dialect): Roles {
  const header = new Header(names);
  if (given) return assign(withDerived(header, given), given, given.names ?? USUAL_NAMES, builder);
  for (const dialect of dialectsOf(names)) {
    const known = dialect.names ? { ...ADDED_NAMES, ...dialect.names } : USUAL_NAMES;
    const roles = assign(withDerived(header, dialect), dialect, known, builder);
    if (hasTimes(roles.columns)) return roles;
  }
  return assign(header, undefined, USUAL_NAMES, builder);
}

/** Whether each job's release and size can be worked out. */
export function hasTimes({ release, size, start, end }: Columns): boolean {
  return size >= 0 ? release >= 0 || end >= 0 : start >= 0 && end >= 0;
}

export function hasArrivalColumn(header: Header): boolean {
  return header.timed(ARRIVAL_NAMES).length > 0;
}

/** Whether a column's name says only that it is a time, and not of what. */
export function isVagueRelease(header: Header, column: number): boolean {
  return header.timed(`${TIMESTAMP_NAMES} date`).includes(column);
}

/**
 * In a scheduling model, `eligible` lists the machines that a job may use. In a cluster's records it is a time, which
 * shows in its first value or in a column of GPUs beside it.
 */
export function withEligibleTime(roles: Roles, cell: (column: number) => string): Roles {
  const { header, columns } = roles;
  if (header.plain[columns.machines] !== "eligible" || columns.eligible >= 0) return roles;
  const value = cell(columns.machines);
  const isTime =
    /^\d{9}|\d:\d\d|^\d+([-/.])\d+\1\d/.test(value) || (columns.gpus >= 0 && /^[\d.]*$/.test(value));
  return isTime ? { ...roles, columns: { ...columns, eligible: columns.machines, machines: -1 } } : roles;
}

/** The columns that have a role, or are terms of the size. */
export function usedColumns({ columns, sum }: Pick<Roles, "columns" | "sum">): Set<number> {
  return new Set([...Object.values(columns), ...(sum?.terms.map(({ column }) => column) ?? [])]);
}

function assign(header: Header, dialect: Dialect | undefined, names: Names, builder: TraceBuilder): Roles {
  const { columns: chosen = {} } = builder.options;
  const columns = Object.fromEntries(ROLES.map((role) => [role, header.locate(chosen[role])])) as Columns;
  const parsed = isSum(chosen.size, header) ? parseSum(chosen.size, header) : undefined;
  const sum = parsed instanceof InputError ? undefined : parsed;
  if (parsed) columns.size = sum?.terms[0]?.column ?? -1;

  // One column may give both the weight and the group, but a column of times has only one role.
  const taken = usedColumns({ columns, sum });
  const freeTimes = (candidates?: string): number[] =>
    header.timed(candidates).filter((column) => !taken.has(column));
  const byWords = (role: Role): number[] =>
    columnsMeaning(role, header).filter((column) => !taken.has(column));
  for (const role of ROLES) {
    if (chosen[role] !== undefined || (role === "group" && !builder.wantsGroups)) continue;
    const isTime = (TIME_ROLES as readonly Role[]).includes(role);
    const candidates = role === "weight" ? weightNames(header, names, builder) : names[role];
    const [listed = -1] = isTime ? freeTimes(candidates) : header.named(candidates);
    // A dialect lists all of its times, but someone may have added a count.
    const isOpen = role !== "size" && (names === USUAL_NAMES || (!isTime && candidates !== ""));
    const isVague = listed < 0 || (role === "release" && isVagueRelease(header, listed));
    columns[role] = (isOpen && isVague ? byWords(role)[0] : undefined) ?? listed;
  }

  const isDay = chosen.release === undefined && header.plain[columns.release] === "date";
  if (columns.release < 0 || (isDay && columns.start >= 0)) columns.release = columns.start;
  if (columns.start < 0 && chosen.end !== undefined && chosen.size === undefined)
    columns.start = columns.release;

  let [sizeKind, otherSize]: [SizeKind, number] = ["named", -1];
  const hasSpan = columns.start >= 0 && columns.end >= 0;
  if (chosen.size === undefined && hasSpan && (chosen.start ?? chosen.end) !== undefined) columns.size = -1;
  else if (chosen.size === undefined && names === USUAL_NAMES) {
    [sizeKind, columns.size = -1, otherSize = -1] = usualSize(header, freeTimes, byWords("size"), hasSpan);
  }

  const requests = requestsIn({ header, dialect, columns, sizeKind }, chosen.server !== undefined);
  const countsSuspension = dialect?.countsSuspension ?? chosen.suspended !== undefined;
  // A column that cannot change any job counts as not used.
  const isPlainModel = sizeKind === "bare" && hasArrivalColumn(header);
  const idle: [Role, boolean][] = [
    ["end", isPlainModel],
    ["state", isPlainModel],
    ["server", !requests],
    ["wait", columns.start === columns.release && !dialect?.isQueuedLater],
    // Only a start and an end can show whether the size of an unknown program includes suspended time.
    ["suspended", columns.size >= 0 && !countsSuspension && (names !== USUAL_NAMES || !hasSpan)],
    ["queue", TIME_ROLES.some((role) => columns[role] === columns.queue)],
  ];
  for (const [role, isIdle] of idle) if (isIdle && chosen[role] === undefined) columns[role] = -1;
  const isQueuedLater = !!dialect?.isQueuedLater && chosen.release === undefined && columns.wait >= 0;
  return {
    header,
    dialect,
    names,
    columns,
    sizeKind,
    otherSize,
    sum,
    countsSuspension,
    isQueuedLater,
    requests,
  };
}

/** A table of an unknown program is a log of requests if it has latencies, or durations beside servers or URLs. */
function requestsIn(
  { header, dialect, columns, sizeKind }: Pick<Roles, "header" | "dialect" | "columns" | "sizeKind">,
  isServerChosen: boolean,
): Roles["requests"] {
  const isLatency = header.timed(SIZE_NAMES.response).includes(columns.size);
  const isScheduled = sizeKind === "bare" || (columns.start >= 0 && columns.start !== columns.release);
  const namesRequests = columns.server >= 0 || header.named(REQUEST_COLUMNS).length > 0;
  const looksSo = columns.processors < 0 && (isLatency || (namesRequests && !isScheduled));
  const isRequestLog = (isServerChosen && columns.server >= 0) || (dialect ? dialect.isRequestLog : looksSo);
  return isRequestLog ? { sizesIncludeQueueTime: isLatency } : undefined;
}

function weightNames(header: Header, names: Names, { options }: TraceBuilder): string | undefined {
  if (options.weights) return `${names.weight ?? ""} ${names.category ?? ""}`;
  const isRank =
    names === USUAL_NAMES && header.named(SCHEDULER_COLUMNS).length > 0 && !hasArrivalColumn(header);
  return isRank ? "weight jobweight" : names.weight;
}

/**
 * Finds the columns with the most trusted kind of name for a size. If there are none, the size is the end minus
 * the start.
 */
function usualSize(
  header: Header,
  find: (names: string) => number[],
  byWords: number[],
  hasSpan: boolean,
): [kind: SizeKind, column?: number, otherSize?: number] {
  const bare = find(SIZE_NAMES.bare);
  const hasUnit = (column: number): boolean => splitUnit(header.names[column]!)[1] !== undefined;
  const beforeSpan: [SizeKind, number[]][] = [
    ["service", [...bare.filter(hasUnit), ...find(SIZE_NAMES.service)]],
    ["span", find(SIZE_NAMES.span)],
    ["bare", hasArrivalColumn(header) ? bare : []],
  ];
  const afterSpan: [SizeKind, number[]][] = [
    ["span", byWords.slice(0, 1)],
    ["response", find(SIZE_NAMES.response)],
    ["bare", bare],
    ["vague", find(SIZE_NAMES.vague).slice(0, 1)],
  ];
  const ranked = hasSpan ? beforeSpan : [...beforeSpan, ...afterSpan];
  const [kind, [column, otherSize]] = ranked.find(([, found]) => found.length > 0) ?? ["named", []];
  return [kind, column, otherSize];
}
