import { isDigit } from "../ascii.ts";
import type { Row } from "../row.ts";

const LABEL =
  "(grand |sub-? ?)?totals?|sum|average|mean|count|summe|gesamt(summe|ergebnis)?|totaal|totale|total général|итого|合计|合計";
const WHOLE_LABEL = new RegExp(`^(${LABEL}):?$`, "i");
/** A spreadsheet labels a group's subtotal as `alice Total`. */
const PARTIAL_LABEL = new RegExp(`(^| )(${LABEL})(:|$| \\(| for )`, "i");

/** Whether a row's first value labels it as a total. A job may have such a name too, but not in a table's last rows. */
export function startsAsTotal(row: Row): boolean {
  return !isDigit(row.initial(0)) && WHOLE_LABEL.test(row.cell(0) || row.cell(1));
}

/** Whether a row has such a label and no time in the column `clock`, which makes it a total wherever it stands. */
export function isUndatedTotal(row: Row, clock: number): boolean {
  if (!row.isEmpty(clock) && isDigit(row.initial(clock))) return false;
  const time = row.cell(clock);
  return time === "" ? row.cells().some((cell) => PARTIAL_LABEL.test(cell)) : PARTIAL_LABEL.test(time);
}
