#!/usr/bin/env node
// Starts the bundled command from bytecode that the build saved. Compiling it takes longer than a small run does,
// and Node 20 keeps no such cache by itself. On any other Node than the build's, it is compiled as usual.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const filename = join(__dirname, "command.js");
export const cachePath = join(
  __dirname,
  `command.${process.version}-${process.platform}-${process.arch}.bytecode`,
);

export const script = new Script(`(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: existsSync(cachePath) ? readFileSync(cachePath) : undefined,
});

script.runInThisContext()(require, filename);
