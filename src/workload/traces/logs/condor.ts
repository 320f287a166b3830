import { BadRow } from "../bad-row.ts";
import { HTCONDOR } from "../table/cluster-dialects.ts";
import type { TextTrace } from "../text-trace.ts";
import type { TraceMetadata } from "../types.ts";
import { type FieldMap, readBlocks, unexpectedLine } from "./lines.ts";

/** The history file has a banner after each ad, and condor_q prints one before each scheduler's ads. */
const BANNER = /^(\*\*\*|-- )/;

/** HTCondor's ads as `condor_history -long` and `condor_q -long` print them, or as its history file holds them. */
export function readCondor(input: TextTrace): Promise<TraceMetadata> {
  const ends = (text: string, followsBlank: boolean): boolean => followsBlank || BANNER.test(text);
  return readBlocks(input, { format: "condor", dialect: HTCONDOR }, ends, addAttribute);
}

function addAttribute(ad: FieldMap, text: string): void {
  if (BANNER.test(text)) return;
  const [, name, value = ""] = /^([\w.]+)\s*=\s*(.*)/.exec(text) ?? [];
  if (!name) throw unexpectedLine(text, "an attribute of a job ad");
  if (name === "ClusterId" && ad.has(name))
    throw new BadRow(
      "This ad has a second ClusterId.",
      "Put a blank line between one job's ad and the next.",
    );
  ad.set(name, value.replace(/^"(.*)"$/, "$1"));
}
