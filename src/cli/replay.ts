import { Command, Option } from "commander";
import type { Setup } from "../../machines/setup.ts";
import type { When } from "../analysis/state/moment.ts";
import type { Expectation } from "../analysis/summary/expectations.ts";
import { Tally } from "../analysis/summary/tally.ts";
import { madeUpNotices } from "../inputs/made-up.ts";
import { writeOutput } from "../io/output-file.ts";
import { foldLog } from "../log/open.ts";
import { formatMoment } from "../render/text/moment.ts";
import { formatSummary } from "../render/text/summary.ts";
import { formatEvent } from "../replay/event-words.ts";
import type { EventFilter } from "../replay/listing.ts";
import { listEvents, stateAt } from "../replay/questions.ts";
import { wholeFrom } from "./shared/arguments.ts";
import { type ExpectFlags, expectOption, readExpectations, reportExpectations } from "./shared/expect.ts";
import { logOptions } from "./shared/log-options.ts";
import { jsonText, notice, print, printJson, stopWhenUnread } from "./shared/print.ts";

interface Flags extends ExpectFlags {
  readonly at?: string;
  readonly seq?: number;
  readonly step?: boolean;
  readonly events?: boolean;
  readonly job?: string[];
  readonly machine?: string[];
  readonly type?: string[];
  readonly from?: string;
  readonly to?: string;
  readonly json?: boolean;
}

const EXAMPLES = `
A time is a number on the input's clock, an offset from the first job such as +80min, or, if the
input had dates, a date in UTC such as 2024-03-01T09:30. A filter may be repeated, and implies --events.

Examples:
  flowshed replay run.jsonl                        the summary, as run printed it
  flowshed replay run.jsonl --at 3600              the cluster at that time
  flowshed replay run.jsonl --events --machine 3 --from +1h --to +2h
  flowshed replay run.jsonl --type job.rejected --json | jq -r .id
  flowshed replay run.jsonl --step --at 3600       step from there; help lists the commands`;

const LINES_PER_WRITE = 512;

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const listed = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(",")];
const filter = (flags: string, description: string): Option =>
  new Option(flags, description).implies({ events: true }).conflicts(["at", "seq", "step"]);

export const command = new Command("replay")
  .summary("show a log's summary, its state at any moment, or its events")
  .description("Show a log's summary, the cluster at any moment of it, or its events, or step through it.")
  .argument("<log>", "a log, or - for standard input")
  .option("--json", "print JSON; for events, JSON Lines")
  .addOption(expectOption().conflicts(["at", "seq", "step", "events"]))
  .optionsGroup("A moment:")
  .addOption(new Option("--at <time>", "after every event up to this time").conflicts("seq"))
  .option("--seq <number>", "just after this event", wholeFrom(0))
  .addOption(new Option("--step", "move forwards and back, by commands on standard input").conflicts("json"))
  .optionsGroup("Events:")
  .addOption(filter("--events", "list events"))
  .addOption(filter("--job <id>", "only this job's").argParser(repeated))
  .addOption(
    filter("--machine <list>", "only on these machines: numbers, ranges or groups").argParser(listed),
  )
  .addOption(
    filter("--type <list>", "only these types, such as job.rejected, or families, such as phase").argParser(
      listed,
    ),
  )
  .addOption(filter("--from <time>", "only from this time"))
  .addOption(filter("--to <time>", "only up to this time"))
  .addHelpText("after", EXAMPLES)
  .action(replay);

async function replay(path: string, flags: Flags): Promise<void> {
  // An expectation decides the exit status, so it must be judged even if nobody reads the output.
  if (!flags.expect) stopWhenUnread();
  const { at, seq, json } = flags;
  const when: When | undefined = at !== undefined ? { time: at } : seq !== undefined ? { seq } : undefined;
  if (flags.step) return (await import("./step.ts")).step(path, when);
  if (flags.events) {
    const { job: jobs, machine: machines, type: types, from, to } = flags;
    return printEvents(path, { jobs, machines, types, from, to }, json);
  }
  if (when) {
    const log = logOptions();
    const moment = await stateAt(path, when, log);
    return json ? printJson(moment) : print(formatMoment(moment, log.rulers[0]!).join("\n"));
  }
  let expectations: Expectation[] = [];
  const start = (setup: Setup): Tally => {
    madeUpNotices(setup).forEach(notice);
    expectations = readExpectations(flags, setup);
    return new Tally(setup);
  };
  const summary = (await foldLog(path, start, { onNotice: notice })).summary();
  print(json ? jsonText(summary) : formatSummary(summary));
  reportExpectations(expectations, summary);
}

async function printEvents(path: string, wanted: EventFilter, json = false): Promise<void> {
  const log = logOptions();
  let count = 0;
  await writeOutput("-", async (output) => {
    try {
      for await (const event of listEvents(path, wanted, log)) {
        output.write(`${json ? jsonText(event, 0) : formatEvent(event, log.rulers[0]!)}\n`);
        if (++count % LINES_PER_WRITE === 0) await output.flush();
      }
    } finally {
      // The events before a damaged line are still worth having.
      await output.close();
    }
  });
  if (count === 0) notice("No event matches.");
}
