import { InputError } from "../../base/errors.ts";
import { type ByteSource, heldWhole, peek } from "../../io/source.ts";
import { refuseForeign } from "./foreign.ts";
import { binaryFormatOf, type TextFormat, TRACE_FORMATS } from "./formats.ts";
import type { TraceOptions } from "./options.ts";
import { type FileTrace, Reading, type Understanding } from "./reading.ts";
import { openTextTrace, type TextTrace } from "./text-trace.ts";

export type { FileTrace };

/** Reads a trace in any format that Flowshed knows, which it tells from the content. */
export async function readTrace(source: ByteSource, options: TraceOptions = {}): Promise<FileTrace> {
  const reading = new Reading(source.name, options);
  try {
    return reading.finish(await read(source, reading));
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: source.name }) : error;
  }
}

async function read(unread: ByteSource, reading: Reading): Promise<Understanding> {
  const [head, source] = await peek(unread, 16);
  const { format } = reading.options;
  const [named, binary] = [format && TRACE_FORMATS[format], binaryFormatOf(head)];
  if (!binary && !(named && "opening" in named)) return readText(source, reading);
  if (binary && (named ?? binary) === binary) {
    const bytes = await heldWhole(source, `A file in the format ${binary.title}`, "Export it as CSV.");
    return binary.read(bytes, reading, readText);
  }
  // Leaving the loop closes the file.
  for await (const _ of source.chunks) break;
  throw new InputError(`This file is not in the format ${format}.`, "Leave out --format.");
}

async function readText(source: ByteSource, reading: Reading): Promise<Understanding> {
  const text = await openTextTrace(source, reading);
  try {
    return await (await formatOf(text)).read(text, reading);
  } finally {
    await text.close();
  }
}

async function formatOf(text: TextTrace): Promise<TextFormat> {
  const { format, columns, header } = text.reading.options;
  const named = format && TRACE_FORMATS[format];
  if (named && !("opening" in named)) return named;
  if (!columns && !header) refuseForeign(text.head);
  for (const one of Object.values(TRACE_FORMATS))
    if (!("opening" in one) && (await one.matches?.(text))) return one;
  return TRACE_FORMATS.csv;
}
