import { Option } from "commander";
import type { Setup } from "../../../machines/setup.ts";
import { type Expectation, judge, readExpectation } from "../../analysis/summary/expectations.ts";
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

export function readExpectations({ expect = [] }: ExpectFlags, setup: Setup): Expectation[] {
  return expect.map((text) => readExpectation(text, setup));
}

/** Says of each expectation whether it is met, and makes the command fail if any is not. */
export function reportExpectations(expectations: readonly Expectation[], summary: Summary): void {
  for (const expectation of expectations) {
    const { isMet, message } = judge(expectation, summary);
    notice(message);
    if (!isMet) process.exitCode = 1;
  }
}
