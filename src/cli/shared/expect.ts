import { Option } from "commander";
import { type Expectation, judge } from "../../analysis/summary/expectations.ts";
import type { Summary } from "../../analysis/summary/summary.ts";
import { notice } from "./print.ts";

export interface ExpectFlags {
  readonly expect?: readonly string[];
}

export const expectOption = (): Option =>
  new Option(
    "--expect <claim>",
    "exit with 1 unless a figure of the summary is so, as in 'flow.p99<=300ms'; may be repeated",
  ).argParser((text, earlier: string[] = []) => [...earlier, text]);

/** Says of each expectation whether it is met, and makes the command fail if any is not. */
export function reportExpectations(expectations: readonly Expectation[], summary: Summary): void {
  for (const expectation of expectations) {
    const { isMet, message } = judge(expectation, summary);
    notice(message);
    if (!isMet) process.exitCode = 1;
  }
}
