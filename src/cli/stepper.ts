import type { When } from "../analysis/state/moment.ts";
import { InputError } from "../base/errors.ts";
import { quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";
import { formatExplanation } from "../render/text/explanation.ts";
import { formatMoment, narrowed } from "../render/text/moment.ts";
import { wrap } from "../render/text/wrap.ts";
import type { EventTest, LogCursor } from "../replay/cursor.ts";
import { describeEvent } from "../replay/event-words.ts";
import { arrivalOf } from "../replay/listed-event.ts";
import { explain } from "../replay/questions.ts";
import { wholeFrom } from "./shared/arguments.ts";

const HELP = `next [N]        forwards one event, or N
back [N]        back one event, or N
time T          to time T: a number, a date, or an offset such as +80min
goto N          to event N
phase           to the start of the next phase; back phase for the last
rejection       to the next rejection; back rejection for the last
job [ID]        to that job's next event, or else its arrival
explain [ID]    that job's life; without an id, both take this event's job
state           every machine, where a large cluster shows only this event's
quit
A command's first letter will do. An empty line repeats the last command.`;

const EVENT_SEARCHES: Readonly<Record<string, EventTest>> = {
  phase: ({ type }) => type === "phase.started",
  rejection: ({ type }) => type === "job.rejected",
};

const NAMES = [
  "next",
  "back",
  "time",
  "goto",
  "phase",
  "rejection",
  "job",
  "explain",
  "state",
  "help",
  "quit",
] as const;

function byPrefix<Name extends string>(word: string, names: readonly Name[]): Name {
  const name = names.find((candidate) => candidate.startsWith(word.toLowerCase()));
  if (name) return name;
  throw new InputError(`There is no command ${quoted(word)}.`, suggest(word, names));
}

/** Answers the commands of `replay --step`. */
export class Stepper {
  constructor(
    private readonly path: string,
    private readonly cursor: LogCursor,
  ) {}

  private get view(): string {
    const { event, changes, moment, ruler } = this.cursor;
    return formatMoment(
      narrowed(moment, ["machine" in event ? event.machine : undefined]),
      ruler,
      undefined,
      [
        { title: "Event", text: [`${event.type} ${describeEvent(event, ruler)}`.trimEnd()] },
        { title: "Changed", text: changes.map(({ what, from, to }) => `${what}: ${from} → ${to}`) },
      ],
    ).join("\n");
  }

  /** Returns the text to print, or undefined if the command is to quit. */
  async answer(line: string): Promise<string | undefined> {
    const [, word = "", rest = ""] = /^(\S+)\s*(.*)$/s.exec(line)!;
    const name = byPrefix(word, NAMES);
    const { cursor } = this;
    switch (name) {
      case "next":
        return this.move(1, rest);
      case "back":
        return this.move(-1, rest);
      case "phase":
      case "rejection":
        return this.move(1, name);
      case "time":
        return this.seek({ time: rest });
      case "goto":
        return this.seek({ seq: wholeFrom(0)(rest) });
      case "job":
        return this.toJob(this.idFrom(rest));
      case "explain":
        return formatExplanation(await explain(this.path, this.idFrom(rest)), cursor.ruler);
      case "state":
        return formatMoment(cursor.moment, cursor.ruler).join("\n");
      case "help":
        return HELP;
      case "quit":
        return undefined;
    }
  }

  async seek(when: When): Promise<string> {
    const caveat = await this.cursor.seek(when);
    return [...wrap(caveat ?? ""), this.view].join("\n");
  }

  private async move(direction: 1 | -1, how: string): Promise<string> {
    const { cursor } = this;
    const { seq } = cursor;
    if (/^[a-z]/i.test(how)) {
      const name = byPrefix(how, Object.keys(EVENT_SEARCHES));
      const isFound = await cursor[direction > 0 ? "forward" : "backward"](EVENT_SEARCHES[name]!);
      return isFound ? this.view : `There is no ${direction > 0 ? "later" : "earlier"} ${name}.`;
    }
    await cursor.seek({ seq: seq + direction * wholeFrom(1)(how || "1") });
    return cursor.seq === seq ? `This is the ${direction > 0 ? "last" : "first"} event.` : this.view;
  }

  private async toJob(id: string): Promise<string> {
    const { cursor } = this;
    const isFound =
      (await cursor.forward((event, before) => arrivalOf(before, event)?.id === id)) ||
      (await cursor.backward((event) => event.type === "job.arrived" && event.id === id));
    if (isFound || this.idHere === id) return this.view;
    throw new InputError(`No job has the id ${quoted(id)}.`, "Give the id that the workload gave it.");
  }

  private get idHere(): string | undefined {
    const { event } = this.cursor;
    return "id" in event ? event.id : undefined;
  }

  private idFrom(given: string): string {
    const id = given || this.idHere;
    if (id === undefined) throw new InputError("This event is not about a job.", "Add a job's id.");
    return id;
  }
}
