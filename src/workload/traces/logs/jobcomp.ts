import { SLURM_COMPLETION_LOG } from "../table/dialects.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import { type FieldMap, pairsIn, readLines, unexpectedLine } from "./lines.ts";

/** What Slurm's jobcomp/filetxt plugin writes. */
export function readJobcomp(input: TextTrace): Promise<TraceMetadata> {
  // Only runs that have ended are logged, and one that ended in a requeue has the state that the job went back to.
  const dialect = { ...SLURM_COMPLETION_LOG, states: { PENDING: "terminated" } };
  return readLines(input, { format: "jobcomp", dialect }, parse);
}

function parse(line: string): FieldMap {
  // Slurm quotes neither a job's name nor its folder, so what they hold may pass for other fields.
  const [name, rest] = cutOut(line, " Name=", " JobState=");
  const [folder, text] = cutOut(rest, " WorkDir=", " ReservationName=");
  const fields = pairsIn(text);
  if (!fields.has("JobId") || !fields.has("EndTime"))
    throw unexpectedLine(line, "a whole record of a job's completion");
  return new Map([["Name", name], ["WorkDir", folder], ...fields]);
}

/** The value between a key and the next, and the line without it. */
function cutOut(line: string, key: string, nextKey: string): [value: string, rest: string] {
  const [start, end] = [line.indexOf(key), line.lastIndexOf(nextKey)];
  if (start < 0 || end < start) return ["", line];
  return [line.slice(start + key.length, end), line.slice(0, start) + line.slice(end)];
}
