import { InputError } from "../../base/errors.ts";
import type { ByteSource } from "../../io/source.ts";
import { TRACE_FORMATS, type TraceFormat } from "./formats.ts";
import type { TraceOptions } from "./options.ts";
import { type FileTrace, Reading } from "./reading.ts";
import { openTextTrace, type TextTrace } from "./text-trace.ts";

export type { FileTrace };

/** Reads a trace in any format that Flowshed knows, which it tells from the content. */
export async function readTrace(source: ByteSource, options: TraceOptions = {}): Promise<FileTrace> {
  const reading = new Reading(source.name, options);
  let text: TextTrace | undefined;
  try {
    text = await openTextTrace(source, reading);
    const format = options.format ? TRACE_FORMATS[options.format] : await formatOf(text);
    return reading.finish(await format.read(text, reading));
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: source.name }) : error;
  } finally {
    await text?.close();
  }
}

async function formatOf(text: TextTrace): Promise<TraceFormat> {
  for (const format of Object.values(TRACE_FORMATS)) if (await format.matches?.(text)) return format;
  return TRACE_FORMATS.csv;
}
