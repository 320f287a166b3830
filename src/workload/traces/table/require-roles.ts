import { InputError } from "../../../base/errors.ts";
import { printable, quoted } from "../../../base/printable.ts";
import { ROLES } from "../option-values.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import { listNames, splitUnit } from "./names.ts";
import { hasArrivalColumn, hasTimes, type Roles } from "./roles.ts";
import { LOG_COLUMNS, TIMESTAMP_NAMES, TRANSFER_COLUMNS } from "./usual-names.ts";
import { isSum, parseSum } from "./weighted-sum.ts";

/** Throws unless every column that the options name or need is there, and a release and a size that can be trusted. */
export function requireRoles(roles: Roles, builder: TraceBuilder): void {
  requireChosen(roles, builder);
  requireNeeded(roles, builder);
  requireSizeIsTime(roles);
}

function requireChosen(
  { header, columns }: Roles,
  { options: { columns: chosen = {} } }: TraceBuilder,
): void {
  for (const role of ROLES) {
    const [wanted, column] = [chosen[role], columns[role]];
    if (wanted === undefined) {
      if (header.names[column] && header.plain.lastIndexOf(header.plain[column]!) > column) {
        const remedy = `Choose one by its position: --columns ${role}=${column + 1}.`;
        throw new InputError(`Several columns are called ${quoted(header.nameOf(column))}.`, remedy);
      }
    } else if (wanted !== "none" && column < 0) {
      const sum = role === "size" && isSum(wanted, header) && parseSum(wanted, header);
      throw sum instanceof InputError ? sum : header.lacks(String(wanted), `to take the ${role} from`);
    }
  }
}

function requireNeeded({ header, columns }: Roles, builder: TraceBuilder): void {
  const isTimed = hasTimes(columns);
  const missing = [
    !isTimed && columns.release < 0 && columns.end < 0 && "release",
    !isTimed && columns.size < 0 && "size",
    builder.options.weights && columns.weight < 0 && "weight",
    builder.wantsGroups && columns.group < 0 && "group",
  ].filter((role) => typeof role === "string");
  if (missing.length === 0) return;
  const flag = `--columns ${missing.map((role) => `${role}=NAME`).join(",")}`;
  const otherwise = missing.includes("size")
    ? " A size can also be end minus start, as in start=NAME,end=NAME, or a sum, as in 'size=0.2*NAME+3*NAME'."
    : "";
  const doubt =
    missing.includes("release") && missing.includes("size") ? " This may not be a trace of jobs at all." : "";
  throw new InputError(
    `Found no column for the ${missing.join(" or the ")} among ${listNames(header.names) || "columns that have no names"}.${doubt}`,
    `Say which to take with ${flag}.${otherwise}`,
  );
}

function requireSizeIsTime({ header, columns, sizeKind }: Roles): void {
  if ((sizeKind !== "bare" && sizeKind !== "vague") || hasArrivalColumn(header)) return;
  const size = header.nameOf(columns.size);
  if (splitUnit(size)[1] || /time/i.test(size)) return;
  const used = Object.values(columns);
  const time = header.names.find(
    (name, column) =>
      !used.includes(column) && (splitUnit(name)[1] || /duration|latency|elapsed|took|walltime/i.test(name)),
  );
  const isLog = header.timed(TIMESTAMP_NAMES).includes(columns.release);
  const evidence =
    time ?? header.names[header.named(isLog ? `${TRANSFER_COLUMNS} ${LOG_COLUMNS}` : TRANSFER_COLUMNS)[0]!];
  if (evidence === undefined) return;
  throw new InputError(
    `Beside ${quoted(evidence)}, ${quoted(size)} may well count bytes or nodes, and a job's size is its time in service.`,
    printable(
      `Name the column of times with --columns size=${time ?? "NAME"}, or confirm with --columns size=${size}.`,
    ),
  );
}
