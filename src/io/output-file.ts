import { existsSync, realpathSync, renameSync, rmSync, type Stats, statSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type { Gzip } from "node:zlib";
import { InputError } from "../base/errors.ts";
import { explainFileError } from "./file-errors.ts";
import { concatBytes } from "./source.ts";

/**
 * How a file that is already there survives a run that fails.
 * `whole`: the new one is written beside it, and takes its place only when finished.
 * `growing`: the new one has its name from the start, so that even a killed run leaves what it wrote,
 * and the old one is kept under another name until the new one is finished.
 */
export type WriteMode = "whole" | "growing";

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** A key that is the same for any two paths to one file, whether or not the file exists yet. */
function identityOf(path: string): string {
  const stats = statOf(path);
  if (stats) return `${stats.dev}:${stats.ino}`;
  return existsSync(dirname(path)) ? join(realpathSync(dirname(path)), basename(path)) : resolve(path);
}

/** Refuses outputs that would overwrite an input, or one another. */
export function guardOutputs(inputs: readonly string[], outputs: readonly (string | undefined)[]): void {
  // A file redirected to standard input is an input too.
  const read = new Set(inputs.map((path) => identityOf(path === "-" ? "/dev/stdin" : path)));
  const written = new Set<string>();
  for (const file of outputs) {
    if (file === undefined || statOf(file)?.isCharacterDevice()) continue;
    const identity = file === "-" ? file : identityOf(file);
    if (read.has(identity))
      throw new InputError("This is an input.", "Write the output to another file.", { file });
    if (written.has(identity))
      throw new InputError("Two outputs go here.", "Give each its own file.", { file });
    written.add(identity);
  }
}

function unusedName(path: string, suffix: string): string {
  for (let n = 1; ; n++) {
    const name = `${path}.${suffix}${n === 1 ? "" : `-${n}`}`;
    if (!existsSync(name)) return name;
  }
}

/** Files that are only half written. They are removed if the process exits early, as it does on a closed pipe. */
const temporaries = new Set<string>();

function removeTemporaries(): void {
  for (const temporary of temporaries) rmSync(temporary, { force: true });
}

function removeAtExit(temporary: string): void {
  process.off("exit", removeTemporaries).once("exit", removeTemporaries);
  temporaries.add(temporary);
}

/** A file being written, gzipped if its name ends in `.gz`. The path `-` is standard output. */
export class OutputFile {
  private queued: Uint8Array[] = [];
  private closing: Promise<void> | undefined;
  private text = "";
  private inFlight: Promise<void> = Promise.resolve();

  private constructor(
    readonly path: string,
    private readonly handle: FileHandle | undefined,
    private readonly gzip: Gzip | undefined,
    /** A device or a pipe has no names, because it is written to directly and never renamed. */
    private readonly names: { target: string; writing: string; previous?: string } | undefined,
  ) {}

  static async open(path: string, mode: WriteMode = "whole"): Promise<OutputFile> {
    if (path === "-") return new OutputFile(path, undefined, undefined, undefined);
    const gzip = path.endsWith(".gz") ? (await import("node:zlib")).createGzip({ level: 3 }) : undefined;
    try {
      const stats = statOf(path);
      if (stats && !stats.isFile()) return new OutputFile(path, await open(path, "w"), gzip, undefined);
      // Renaming would replace a file that the user has made read-only.
      if (stats) await (await open(path, "r+")).close();
      const target = stats ? realpathSync(path) : path;
      const temporary = unusedName(target, "partial");
      const handle = await open(temporary, "wx", stats?.mode);
      if (mode === "whole") {
        removeAtExit(temporary);
        return new OutputFile(path, handle, gzip, { target, writing: temporary });
      }
      const previous = stats && unusedName(target, "previous");
      if (previous) renameSync(target, previous);
      renameSync(temporary, target);
      return new OutputFile(path, handle, gzip, { target, writing: target, previous });
    } catch (error) {
      throw explainFileError(error, path);
    }
  }

  /** The path at which the older file of this name is kept until `commit`. */
  get previous(): string | undefined {
    return this.names?.previous;
  }

  /** Whether nothing has been written to the disk yet. */
  get isEmpty(): boolean {
    return this.names !== undefined && !statOf(this.names.writing)?.size;
  }

  /** The data is held in memory until the next `flush`. */
  write(data: string | Uint8Array): void {
    if (typeof data === "string") this.text += data;
    else this.queued.push(...this.takeText(), data);
  }

  /** Waits for the last flush to finish, then starts this one, so that the caller works while the disk does. */
  async flush(): Promise<void> {
    await this.inFlight;
    const chunks = [...this.queued.splice(0), ...this.takeText()];
    if (chunks.length === 0) return;
    this.inFlight = this.send(concatBytes(chunks));
    // The failure is not lost: the next flush or close throws it.
    this.inFlight.catch(() => {});
  }

  /** Finishes the file, and lets it replace the old one. */
  async commit(): Promise<void> {
    await this.close();
    const { names } = this;
    if (!names) return;
    try {
      if (names.writing !== names.target) renameSync(names.writing, names.target);
      if (names.previous) rmSync(names.previous, { force: true });
    } catch (error) {
      throw explainFileError(error, this.path);
    }
    temporaries.delete(names.writing);
  }

  /** Finishes the file as far as it goes, and leaves the old one beside it. */
  close(): Promise<void> {
    this.closing ??= this.finish();
    return this.closing;
  }

  /** Puts everything back as it was. */
  async discard(): Promise<void> {
    await this.inFlight.catch(() => {});
    await this.handle?.close();
    const { names } = this;
    if (!names) return;
    if (names.previous) renameSync(names.previous, names.target);
    else rmSync(names.writing, { force: true });
    temporaries.delete(names.writing);
  }

  private async finish(): Promise<void> {
    try {
      await this.flush();
      await this.inFlight;
      if (this.gzip) await this.put(await this.deflate((gzip, done) => gzip.once("end", done).end()));
    } finally {
      await this.handle?.close();
    }
  }

  private takeText(): Uint8Array[] {
    const { text } = this;
    this.text = "";
    return text === "" ? [] : [Buffer.from(text)];
  }

  private async send(bytes: Uint8Array): Promise<void> {
    if (!this.gzip) return this.put(bytes);
    // A sync flush makes all that is written so far readable, should the process die.
    const { Z_SYNC_FLUSH } = (await import("node:zlib")).constants;
    const packed = await this.deflate((gzip, done) => {
      gzip.write(bytes);
      gzip.flush(Z_SYNC_FLUSH, done);
    });
    return this.put(packed);
  }

  private async deflate(act: (gzip: Gzip, done: () => void) => void): Promise<Uint8Array> {
    const gzip = this.gzip!;
    const chunks: Uint8Array[] = [];
    const collect = (chunk: Uint8Array): number => chunks.push(chunk);
    gzip.on("data", collect).resume();
    await new Promise<void>((done) => act(gzip, done));
    gzip.pause().off("data", collect);
    return concatBytes(chunks);
  }

  private async put(bytes: Uint8Array): Promise<void> {
    if (!this.handle) return new Promise((done) => process.stdout.write(bytes, () => done()));
    try {
      // `writeFile` would wait for the event loop after every 512 KiB, and a running simulation seldom yields to it.
      for (let at = 0; at < bytes.length; ) at += (await this.handle.write(bytes, at)).bytesWritten;
    } catch (error) {
      throw explainFileError(error, this.path);
    }
  }
}

/** Writes a whole file, or leaves things as they were. `fill` calls `flush` now and then if it writes much. */
export async function writeOutput(
  path: string,
  fill: (file: OutputFile) => void | Promise<void>,
): Promise<void> {
  const file = await OutputFile.open(path);
  try {
    await fill(file);
    await file.commit();
  } catch (error) {
    await file.discard();
    throw error;
  }
}
