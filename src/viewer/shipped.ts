import { basename } from "node:path";
import { shippedScenarioPath, shippedScenarios, shippedTraces } from "../io/shipped.ts";
import type { Shipped } from "./launch.ts";

/** These scenarios are the best to begin with, so they head the page's list. */
const FIRST = ["dozen", "backfill", "storm"];

/** The paragraphs of a file's opening comment, without the `; Key: value` lines of a trace's header. */
function aboutOf(text: string): string[] {
  const comment = /^([#;].*\n)*/.exec(text)![0].replace(/^; \w+: .*\n/gm, "");
  const paragraphs = comment
    .replace(/^[#;] ?/gm, "")
    .trim()
    .split("\n\n");
  return paragraphs.map((paragraph) => paragraph.replaceAll("\n", " "));
}

/** The file of each shipped trace, by its URL on the page's server. */
export const shippedTraceFiles = (): [url: string, path: string][] =>
  shippedTraces().map(({ name }) => [`/shipped/${name}`, shippedScenarioPath(name)!]);

/** The page's menu. A report has no server to fetch from, so it lists no traces. */
export function shippedMenu(isServed: boolean): Shipped[] {
  const rank = (name: string): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
  const traces = (isServed ? shippedTraces() : []).map(({ name, text }) => ({
    name,
    about: aboutOf(text),
    input: { name: basename(shippedScenarioPath(name)!), shipped: name, url: `shipped/${name}` },
  }));
  const scenarios = shippedScenarios().map(({ name, text }) => ({ name, about: aboutOf(text), text }));
  return [...scenarios, ...traces].sort((a, b) => rank(a.name) - rank(b.name) || (a.name < b.name ? -1 : 1));
}
