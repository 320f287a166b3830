import { createInterface } from "node:readline";
import { InvalidArgumentError } from "commander";
import type { When } from "../analysis/state/moment.ts";
import { InputError } from "../base/errors.ts";
import { printable, quoted } from "../base/printable.ts";
import { isRereadable } from "../io/file-source.ts";
import { readLog } from "../log/open.ts";
import { wrap } from "../render/text/wrap.ts";
import { LogCursor } from "../replay/cursor.ts";
import { notice } from "./shared/print.ts";
import { Stepper } from "./stepper.ts";

// This is the command loop of `replay --step`, which works on a terminal or through pipes.

/** Resolves once standard output has taken the text, so that piped commands cannot outrun a slow reader. */
function show(text: string, gap = "\n"): Promise<void> {
  return new Promise((done) => process.stdout.write(`${text}\n${gap}`, () => done()));
}

function noticeWrapped(text: string): void {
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
    if (!told.has(text)) noticeWrapped(text);
    told.add(text);
  }
  const cursor = await LogCursor.open(() => readLog(path, { onNotice }));
  try {
    const stepper = new Stepper(path, cursor);
    await readCommands(stepper, await stepper.seek(start ?? { seq: 0 }), path);
  } finally {
    await cursor.close();
  }
}

async function readCommands(stepper: Stepper, opening: string, path: string): Promise<void> {
  const isInteractive = process.stdin.isTTY;
  if (isInteractive) notice("Enter steps forwards. Type help for the other commands.");
  await show(opening);
  const lines = createInterface({ input: process.stdin, output: isInteractive ? process.stderr : undefined });
  // Readline intercepts Ctrl-C, which should still end a long search.
  lines.on("SIGINT", () => process.exit(130));
  let isOpen = true;
  lines.on("close", () => {
    isOpen = false;
  });
  let last = "next";
  if (isInteractive) lines.prompt();
  for await (const line of lines) {
    last = line.trim() || last;
    if (!isInteractive) await show(`> ${printable(last)}`, "");
    try {
      const answer = await stepper.answer(last);
      if (answer === undefined) break;
      await show(answer);
    } catch (error) {
      if (error instanceof InvalidArgumentError) noticeWrapped(`error: ${quoted(last)}: ${error.message}`);
      else if (error instanceof InputError)
        noticeWrapped(`error: ${(error.place.line ? error.at({ file: path }) : error).message}`);
      else throw error;
      if (!isInteractive) process.exitCode = 2;
    }
    if (isInteractive && isOpen) lines.prompt();
  }
  if (isInteractive && !isOpen) notice("");
  lines.close();
}
