import type { TimeUnit } from "../../../../machines/setup.ts";
import { printable, quoted } from "../../../base/printable.ts";
import type { Demand } from "../../workload.ts";
import { ROLES, TIME_ROLES } from "../option-values.ts";
import { epochUnitOf, isDayNumber } from "../placeholders.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { TraceMetadata } from "../types.ts";
import { listNames, plainName } from "./names.ts";
import { isVagueRelease, type Roles, usedColumns } from "./roles.ts";
import { namesIn } from "./rules.ts";
import type { TimeColumn, TimeColumns } from "./time-columns.ts";
import { SIZE_NAMES } from "./usual-names.ts";
import { columnsResembling, LOOKALIKES } from "./words.ts";

/** Where each role's values came from. */
export function sourcesOf(
  { header, columns, sum }: Roles,
  { options }: TraceBuilder,
): TraceMetadata["columns"] {
  const used = ROLES.filter((role) => columns[role] >= 0);
  const sources = Object.fromEntries(used.map((role) => [role, header.nameOf(columns[role])]));
  return sum ? { ...sources, size: String(options.columns!.size) } : sources;
}

/**
 * Says which columns were taken, unless each is named after its role. The dialect is not named if the format
 * implies it.
 */
export function noticeColumns(roles: Roles, isOwnFormat: boolean, builder: TraceBuilder): void {
  const { header, columns, dialect } = roles;
  const sources = Object.entries(sourcesOf(roles, builder));
  const used = usedColumns(roles);
  const others = header.names.filter((name, column) => name !== "" && !used.has(column));
  if (others.length === 0 && sources.every(([role, name]) => plainName(name) === role)) return;

  const { units } = dialect ?? {};
  const isConverted = typeof units === "object" && units.size !== "s" && !builder.options.units;
  const sentences = [
    dialect &&
      !isOwnFormat &&
      `Read as ${dialect.title}${isConverted ? `, with durations in ${units.size}` : ""}.`,
    `Took ${sources.map(([role, name]) => `${role} from ${quoted(name)}`).join(", ")}.`,
    columns.size < 0 && "Size is end minus start.",
    columns.release < 0 && "Release is end minus size.",
    !dialect &&
      columns.end >= 0 &&
      columns.release === columns.start &&
      !roles.requests &&
      "Each job is released at its start, so no wait is recorded.",
    roles.isQueuedLater && "Where a job has a wait, its release is start minus wait.",
    !dialect?.names && others.length > 0 && `Not used: ${listNames(others)}.`,
  ];
  builder.notice(sentences.filter(Boolean).join(" "));

  const unused = (names: string): string | undefined =>
    header.names[header.named(names).find((column) => !used.has(column))!];
  const { columns: chosen = {} } = builder.options;
  const size = dialect || (chosen.size ?? chosen.start ?? chosen.end) ? undefined : unused(SIZE_NAMES.bare);
  if (size)
    builder.notice(
      printable(`"${size}" may not be a time, so it was not taken. --columns size=${size} takes it.`),
    );
  const priority = columns.weight >= 0 || chosen.weight ? undefined : unused("priority prio JobPrio");
  if (priority) {
    const remedy = `--columns weight=${priority} takes it.`;
    builder.notice(printable(`A scheduler's ${priority} was not taken as the weight. ${remedy}`));
  }
}

/** Names the unused columns that look as if they hold something that the jobs lack, whatever the dialect. */
export function noticeLookalikes(roles: Roles, builder: TraceBuilder): void {
  const { header, columns, dialect } = roles;
  const used = usedColumns(roles);
  for (const role of Object.keys(LOOKALIKES) as (keyof typeof LOOKALIKES)[]) {
    const own = columns[role];
    const isLacking =
      own < 0 || (role === "release" && (own === columns.start || isVagueRelease(header, own)));
    const listed = dialect?.names?.[role];
    if (!isLacking || listed === "" || builder.options.columns?.[role] !== undefined) continue;
    // A dialect that lists a column and leaves it unused knows that it is not needed.
    const known = header.named([listed, ...namesIn(dialect ?? {})].join(" "));
    const names = columnsResembling(role, header)
      .filter((column) => !used.has(column) && !known.includes(column))
      .map((column) => header.nameOf(column));
    if (names.length === 0) continue;
    const pair = `${role}=${names[0]}`;
    const flag = printable(`--columns ${/^[\w=.@-]+$/.test(pair) ? pair : `'${pair}'`}`);
    const others = names.length > 1 ? ` So may ${listNames(names.slice(1, 4))}.` : "";
    builder.notice(
      `${quoted(names[0]!)} was not used, and may be ${LOOKALIKES[role].what}. ${flag} takes it.${others}`,
    );
  }
}

/** Says which units look wrong, which were assumed, and which of the user's had nothing to apply to. */
export function noticeUnits(columns: TimeColumns, unit: TimeUnit | undefined, builder: TraceBuilder): void {
  const { otherSize, eligible, terms } = columns;
  const all = Object.values(columns).flat();
  builder.notice(clockHint(columns, unit, builder.table.demand));
  for (const column of all) {
    if (!column.wasGuessed || column === otherSize || column === eligible) continue;
    const name = terms.includes(column) ? "The sum" : quoted(column.name);
    builder.notice(
      `${name} states no unit and was read as seconds. --units ${column.role}=UNIT sets another.`,
    );
  }

  const { units } = builder.options;
  const numeric = all.filter(({ hadNumbers }) => hadNumbers);
  if (typeof units === "object" || numeric.length > 0) builder.useOption("units");
  // Whoever gives a unit for every role does not expect the table to have them all.
  if (typeof units !== "object" || Object.keys(units).length === TIME_ROLES.length) return;
  for (const role of TIME_ROLES) {
    // The release, the start and the end share one unit.
    const applies = (column: TimeColumn): boolean =>
      column.role === role || (column.isInstant && columns[role].isInstant);
    if (units[role] === undefined || numeric.some(applies)) continue;
    builder.notice(
      `--units ${role}=${units[role]} has no effect, since no column gives the ${role} as a plain number.`,
    );
  }
}

/**
 * Suggests a unit for times that have none and look like dates. It suggests one for the size too, which would
 * otherwise take the same unit.
 */
function clockHint(
  { release, size, end }: TimeColumns,
  unit: TimeUnit | undefined,
  demand: Demand,
): string | undefined {
  const clock = release.index < 0 ? end : release;
  if (clock.unit !== undefined || (unit !== undefined && !clock.wasGuessed)) return undefined;
  const { firstRelease, lastRelease, work } = demand;
  if (/^(19|20)\d\d[01]\d[0-3]\d[0-2]\d{5}$/.test(String(lastRelease)))
    return `${quoted(clock.name)} may hold dates such as 20260314235900. If so, use --date-order ymd.`;
  const isSerial = isDayNumber(firstRelease) && isDayNumber(lastRelease) && work > lastRelease - firstRelease;
  const likely = isSerial ? "d" : firstRelease > lastRelease / 2 && epochUnitOf(lastRelease);
  if (!likely) return undefined;
  const what = isSerial ? "a spreadsheet's day numbers" : `times in ${likely} since 1970`;
  const hint = `${quoted(clock.name)} may hold ${what}. If so, use --units ${clock.role}=${likely}`;
  if (!size.hadNumbers || size.unit !== undefined) return `${hint}.`;
  return `${hint},size=${isSerial ? "s" : likely}, or whichever unit ${quoted(size.name)} is in.`;
}
