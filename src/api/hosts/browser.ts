import { InputError } from "../../base/errors.ts";
import { quoted } from "../../base/printable.ts";
import { suggest } from "../../base/suggest.ts";
import { shippedScenarios } from "../../io/shipped.ts";
import type { host as nodeHost } from "./node.ts";

function needsNode(what: string, remedy: string): never {
  throw new InputError(`${what} needs Node, and this is the build for browsers.`, remedy);
}

const readLog = (): never =>
  needsNode("Reading a log", "Simulate its scenario, and subscribe to the events.");

export const host: typeof nodeHost = {
  async loadNamed(name, trace) {
    const scenarios = shippedScenarios();
    const shipped = scenarios.find((one) => one.name === name);
    if (!shipped) {
      const problem = `The build for browsers reads no files or traces, and there is no shipped scenario ${quoted(name)}.`;
      throw new InputError(
        problem,
        suggest(
          name,
          scenarios.map((one) => one.name),
        ),
      );
    }
    const { parseScenario } = await import("../../scenario/parse.ts");
    return host.withTrace(parseScenario(shipped.text, `${name}.yaml`), trace);
  },
  async withTrace(input, trace) {
    const readsTrace = input.scenario.workload.trace || Object.keys(trace ?? {}).length > 0;
    return readsTrace ? needsNode("Reading a trace", "List its jobs in workload.jobs.") : input;
  },
  openLog: readLog,
  stateAt: readLog,
  listEvents: readLog,
  explain: readLog,
  diff: readLog,
  exportLog: readLog,
  allBounds: () => needsNode("The linear program", "Leave out lp, to get the other bounds."),
};
