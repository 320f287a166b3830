import { InputError } from "../../../src/base/errors.ts";
import type { TraceOptions } from "../../../src/workload/traces/options.ts";
import { readTrace } from "../../../src/workload/traces/read-trace.ts";

export type Content = string | Uint8Array;

export const bytesOf = (content: Content) => (typeof content === "string" ? Buffer.from(content) : content);

export function sourceOf(content: Content, chunkBytes = 2 ** 16) {
  const bytes = bytesOf(content);
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += chunkBytes)
      yield bytes.subarray(start, start + chunkBytes);
  }
  return { name: "trace", chunks: chunks() };
}

/** The trace and its jobs, on the cluster that it implies or else on four machines. */
export async function load(content: Content, options: TraceOptions = {}, chunkBytes?: number) {
  const trace = await readTrace(sourceOf(content, chunkBytes), options);
  const workload = trace.on(trace.cluster ?? { machines: 4, groups: [] });
  const jobs = [...workload.jobs()];
  return {
    ...trace,
    jobs,
    skipped: workload.skipped,
    fingerprint: workload.fingerprint,
    said: trace.notices.join("\n"),
    column: (key: keyof (typeof jobs)[number]) => jobs.map((job) => job[key]),
  };
}

/** The message that the content is refused with. */
export async function refusal(content: Content, options: TraceOptions = {}) {
  try {
    await load(content, options);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The content was accepted.");
}

export const lines = (...rows: string[]) => `${rows.join("\n")}\n`;

export const utc = (text: string) => Date.parse(`${text}Z`) / 1000;

export function swfLine({
  id = 1,
  submit = 0,
  run = 10,
  processors = 1,
  requested = -1,
  status = 1,
  queue = -1,
  partition = -1,
}) {
  return [
    id,
    submit,
    -1,
    run,
    processors,
    -1,
    -1,
    requested,
    -1,
    -1,
    status,
    -1,
    1,
    -1,
    queue,
    partition,
    -1,
    -1,
  ].join(" ");
}
