import { closest } from "../base/suggest.ts";
import { scenarioSchema } from "../scenario/schema.ts";
import { skipLeadingComments } from "../workload/traces/comments.ts";
import { binaryFormatOf } from "../workload/traces/formats.ts";
import { isLog, openingText } from "./is-log.ts";

const SCENARIO_KEYS = Object.keys(scenarioSchema.shape);

/** At the top level, such a key makes JSON a list of jobs, a Batsim workload or a single job. */
const TRACE_KEY = /^(nb_res|profiles|columns|release|arriv|submit|size|duration|run_?time)/i;

/** What kind of input a file is, from its opening bytes. Its name decides only where those are ambiguous. */
export function recognise(head: Uint8Array, name: string): "log" | "scenario" | "trace" {
  if (binaryFormatOf(head)) return "trace";
  if (isLog(head)) return "log";

  const text = openingText(head);
  const lines = text.split(/[\r\n]+/).filter((line) => !/^\s*(#|$)|^(---\s*(#|$)|%YAML)/.test(line));
  const body = skipLeadingComments(lines.join("\n"));
  const isNamedYaml = /\.ya?ml(\.(gz|bz2|xz|zst|zip))?$/i.test(name);
  if (body.startsWith("{")) return isNamedYaml || isScenarioObject(body) ? "scenario" : "trace";

  const keys = lines.map((line) => /^\s*["']?([\w$-]+)["']?\s*:(?:\s|$)/.exec(line)?.[1]?.toLowerCase());
  // A table may have a title such as "Machines: 4", but then rows follow that are not YAML.
  const rows = lines.filter(
    (line, i) => keys[i] === undefined && /^[^\s\-\]}]/.test(line) && /[,;\t|]/.test(line),
  );
  if (rows.length >= 2 && !keys.includes("workload")) return "trace";
  const hasKnownKey = keys.some((key) => key !== undefined && SCENARIO_KEYS.includes(key));
  return isNamedYaml || (hasKnownKey && !body.startsWith("[")) || keys[0] !== undefined
    ? "scenario"
    : "trace";
}

function isScenarioObject(text: string): boolean {
  const keys: string[] = [];
  let depth = 0;
  let previous = "";
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"?|[\w$]+|[{}[\]:]/g)) {
    if (token === "{" || token === "[") depth++;
    else if (token === ":" && depth === 1) keys.push(previous.replaceAll('"', ""));
    else if ((token === "}" || token === "]") && --depth === 0) {
      const isJsonLines = /^\s*\{/.test(text.slice(index + 1));
      if (isJsonLines) return false;
      break;
    }
    previous = token;
  }
  if (keys.some((key) => TRACE_KEY.test(key))) return false;
  return keys.length === 0 || keys.some((key) => SCENARIO_KEYS.includes(key) || closest(key, ["workload"]));
}
