import { createHash } from "node:crypto";
import { openFile } from "../io/file-source.ts";
import { LogReader } from "./reader.ts";

/** A reader for a log file, or for standard input if the path is `-`. */
export async function openLog(path: string): Promise<LogReader> {
  return new LogReader(await openFile(path), createHash("sha256"));
}
