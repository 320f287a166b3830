#!/usr/bin/env node
// Starts the bundled command from bytecode that the build saved. Compiling it takes longer than a small run does,
// and Node 20 keeps no such cache by itself. On any other Node than the build's, it is compiled as usual.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "command.js");
const cachePath = join(__dirname, `command.${process.version}-${process.platform}-${process.arch}.bytecode`);
const source = readFileSync(filename);

/** V8 checks only the length of the source, so the file ends with a copy of it: comparing is quicker than hashing. */
function savedBytecode(): Buffer | undefined {
  if (!existsSync(cachePath)) return undefined;
  const saved = readFileSync(cachePath);
  return source.equals(saved.subarray(-source.length)) ? saved.subarray(0, -source.length) : undefined;
}

export const script = new Script(`(function (require, __filename) {${source}\n})`, {
  filename,
  cachedData: savedBytecode(),
});

export function saveBytecode(): void {
  writeFileSync(cachePath, Buffer.concat([script.createCachedData(), source]));
}

script.runInThisContext()(require, filename);
