import { InputError } from "../../base/errors.ts";
import { type ByteSource, peek, readWhole } from "../../io/source.ts";
import { binaryFormatOf, DELIMITED, type TextFormat, TRACE_FORMATS } from "./formats.ts";
import type { TraceOptions } from "./options.ts";
import { openTextTrace, type TextTrace } from "./text-trace.ts";
import { TraceBuilder } from "./trace-builder.ts";
import type { FileTrace, TraceMetadata } from "./types.ts";
import { refuseUnsupported } from "./unsupported.ts";

/** Reads a trace in any format that Flowshed knows, which it tells from the content. */
export async function readTrace(source: ByteSource, options: TraceOptions = {}): Promise<FileTrace> {
  const builder = new TraceBuilder(source.name, options);
  try {
    return builder.finish(await read(source, builder));
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: source.name }) : error;
  }
}

async function read(unread: ByteSource, builder: TraceBuilder): Promise<TraceMetadata> {
  const [head, source] = await peek(unread, 16);
  const { format } = builder.options;
  const [named, binary] = [format && TRACE_FORMATS[format], binaryFormatOf(head)];
  if (!binary && !(named && "opening" in named)) return readText(source, builder);
  if (binary && (named ?? binary) === binary) {
    const bytes = await readWhole(source, `A file in the format ${binary.title}`, "Export it as CSV.");
    return binary.readBytes(bytes, builder, readText);
  }
  // Leaving the loop closes the file.
  for await (const _ of source.chunks) break;
  throw new InputError(`This file is not in the format ${format}.`, "Leave out --format.");
}

async function readText(source: ByteSource, builder: TraceBuilder): Promise<TraceMetadata> {
  const text = await openTextTrace(source, builder);
  builder.head = text.head;
  try {
    return await (await formatOf(text)).read(text);
  } finally {
    await text.close();
  }
}

async function formatOf(text: TextTrace): Promise<TextFormat> {
  const { format, columns, header } = text.builder.options;
  const named = format && TRACE_FORMATS[format];
  if (named && !("opening" in named)) return named;
  if (!columns && !header) refuseUnsupported(text.head);
  for (const one of Object.values(TRACE_FORMATS))
    if (!("opening" in one) && (await one.matches?.(text))) return one;
  return DELIMITED;
}
