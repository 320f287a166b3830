import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { type ByteSource, bytesUpTo, peek } from "../io/source.ts";
import { decodeText } from "../io/text.ts";
import type { Input } from "../scenario/prepare.ts";
import { withSettings } from "../scenario/settings.ts";
import { validateScenario } from "../scenario/validate.ts";
import { TRACE_FLAGS } from "../workload/traces/flags.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import type { Trace } from "../workload/workload.ts";
import { MADE_UP_NOTICE, MADE_UP_OPENING } from "./made-up.ts";
import { recognise } from "./recognise.ts";

export interface ReadOptions {
  /** How to read a trace. These override a scenario's own. */
  readonly trace?: TraceOptions;
  /** Opens the trace that a scenario names. */
  readonly open?: (path: string) => Promise<ByteSource>;
}

/** Reads a scenario, a trace or a log, telling them apart by content. Each reader loads only when needed. */
export async function readInput(unread: ByteSource, options: ReadOptions = {}): Promise<Input> {
  const [kind, source] = await kindOf(unread, options.trace);
  if (kind === "log") return (await import("./log-input.ts")).logAsInput(source, options.trace);
  if (kind === "trace") {
    const scenario = validateScenario({ workload: { trace: { ...options.trace, path: source.name } } });
    return { scenario, trace: await traceOf(source, options.trace), locate: () => ({ file: source.name }) };
  }
  const { parseScenario } = await import("../scenario/parse.ts");
  return withTrace(parseScenario(await decodeText(await scenarioBytes(source)), source.name), options);
}

/** The input, with the trace that its scenario names, if it names one. */
export async function withTrace(input: Input, { open, trace: overrides }: ReadOptions): Promise<Input> {
  if (!input.scenario.workload.trace) return { ...input, notices: unusedOptionNotices(overrides ?? {}) };
  const trace = { ...input.scenario.workload.trace, ...overrides };
  const { path, ...options } = trace;
  if (!open) {
    const place = input.locate?.(["workload", "trace"]);
    throw new InputError(
      "The trace that this scenario names is not at hand.",
      "Open the trace itself.",
      place,
    );
  }
  const scenario = withSettings(input.scenario, { "workload.trace": trace });
  const [kind, source] = await kindOf(await open(path), options);
  const jobs =
    kind === "log" ? (await readInput(source, { trace: options })).trace : await traceOf(source, options);
  return { ...input, scenario, trace: jobs };
}

function unusedOptionNotices(options: TraceOptions): string[] {
  const given = TRACE_FLAGS.filter(({ key }) => (options[key] ?? false) !== false);
  return given.map(({ flag }) => `${flag} has no effect on this scenario, which names no trace.`);
}

async function kindOf(
  unread: ByteSource,
  options: TraceOptions | undefined,
): Promise<[ReturnType<typeof recognise>, ByteSource]> {
  const [head, source] = await peek(unread, 2 ** 16);
  return [options?.format ? "trace" : recognise(head, source.name), source];
}

async function traceOf(source: ByteSource, options: TraceOptions | undefined): Promise<Trace> {
  const [head, whole] = await peek(source, 2 ** 6);
  const trace = await (await import("../workload/traces/read-trace.ts")).readTrace(whole, options);
  return MADE_UP_OPENING.test(new TextDecoder().decode(head.subarray(0, 2 ** 6)))
    ? { ...trace, notices: [MADE_UP_NOTICE, ...trace.notices] }
    : trace;
}

async function scenarioBytes(source: ByteSource): Promise<Uint8Array> {
  const bytes = await bytesUpTo(LIMITS.scenarioBytes, source);
  if (bytes) return bytes;
  const problem = `A scenario may be at most ${LIMITS.scenarioBytes / 2 ** 20} MiB.`;
  throw new InputError(problem, "Put the jobs in a CSV file, and name it as workload.trace.", {
    file: source.name,
  });
}
