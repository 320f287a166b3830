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

// The conversation of `replay --step`, on a terminal or through pipes.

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
