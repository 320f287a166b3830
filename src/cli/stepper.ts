import { createInterface } from "node:readline";
import { InvalidArgumentError } from "commander";
import type { When } from "../analysis/moment.ts";
import { InputError } from "../base/errors.ts";
import { printable, quoted } from "../base/printable.ts";
import { suggest } from "../base/suggest.ts";
import { isRereadable } from "../io/file-source.ts";
import { readLog } from "../log/open.ts";
import { formatExplanation } from "../render/text/explanation.ts";
import { formatMoment, formatSections, narrowed, sectionsOf } from "../render/text/moment.ts";
import { wrap } from "../render/text/wrap.ts";
import { type EventTest, LogCursor } from "../replay/cursor.ts";
import { describeEvent } from "../replay/event-words.ts";
import { arrivalOf } from "../replay/listing.ts";
import { explain } from "../replay/questions.ts";
import { wholeFrom } from "./shared/arguments.ts";
import { notice } from "./shared/print.ts";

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

const LANDMARKS: Readonly<Record<string, EventTest>> = {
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

function completed<Name extends string>(word: string, names: readonly Name[]): Name {
  const name = names.find((candidate) => candidate.startsWith(word.toLowerCase()));
  if (name) return name;
  throw new InputError(`There is no command ${quoted(word)}.`, suggest(word, names));
}

/** Answers the commands of `replay --step`. */
class Stepper {
  constructor(
    private readonly path: string,
    private readonly cursor: LogCursor,
  ) {}

  private get view(): string {
    const { event, changes, moment, ruler } = this.cursor;
    return formatSections([
      ["Event", [`${event.type} ${describeEvent(event, ruler)}`.trimEnd()]],
      ["Changed", changes.map(({ what, from, to }) => `${what}: ${from} → ${to}`)],
      ...sectionsOf(narrowed(moment, ["machine" in event ? event.machine : undefined]), ruler),
    ]).join("\n");
  }

  /** What to print; undefined to quit. */
  async answer(line: string): Promise<string | undefined> {
    const [, word = "", rest = ""] = /^(\S+)\s*(.*)$/s.exec(line)!;
    const name = completed(word, NAMES);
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
      const name = completed(how, Object.keys(LANDMARKS));
      const isFound = await cursor[direction > 0 ? "forward" : "backward"](LANDMARKS[name]!);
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

/** Resolves once standard output has taken the text, so that piped commands cannot outrun a slow reader. */
function show(text: string, gap = "\n"): Promise<void> {
  return new Promise((done) => process.stdout.write(`${text}\n${gap}`, () => done()));
}

function complain(text: string): void {
  notice(
    text
      .split("\n")
      .flatMap((line) => wrap(printable(line)))
      .join("\n"),
  );
}

export async function step(path: string, start: When | undefined): Promise<void> {
  if (!isRereadable(path)) {
    const problem = "Stepping reads the log more than once, and its commands from standard input.";
    throw new InputError(problem, "Save the log to a file, and name that.");
  }
  const told = new Set<string>();
  function onNotice(text: string): void {
    if (!told.has(text)) complain(text);
    told.add(text);
  }
  const cursor = await LogCursor.open(() => readLog(path, { onNotice }));
  try {
    const stepper = new Stepper(path, cursor);
    await converse(stepper, await stepper.seek(start ?? { seq: 0 }), path);
  } finally {
    await cursor.close();
  }
}

async function converse(stepper: Stepper, opening: string, path: string): Promise<void> {
  const isTyped = process.stdin.isTTY;
  if (isTyped) notice("Enter steps forwards. Type help for the other commands.");
  await show(opening);
  const lines = createInterface({ input: process.stdin, output: isTyped ? process.stderr : undefined });
  // Readline takes Ctrl-C over; it should still end a long search.
  lines.on("SIGINT", () => process.exit(130));
  let isOpen = true;
  lines.on("close", () => {
    isOpen = false;
  });
  let last = "next";
  if (isTyped) lines.prompt();
  for await (const line of lines) {
    last = line.trim() || last;
    if (!isTyped) await show(`> ${printable(last)}`, "");
    try {
      const answer = await stepper.answer(last);
      if (answer === undefined) break;
      await show(answer);
    } catch (error) {
      if (error instanceof InvalidArgumentError) complain(`error: ${quoted(last)}: ${error.message}`);
      else if (error instanceof InputError)
        complain(`error: ${(error.place.line ? error.at({ file: path }) : error).message}`);
      else throw error;
      if (!isTyped) process.exitCode = 2;
    }
    if (isTyped && isOpen) lines.prompt();
  }
  if (isTyped && !isOpen) notice("");
  lines.close();
}
