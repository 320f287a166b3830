// Runs the command with this script's arguments, and saves the bytecode that V8 compiled along the way.
const { writeFileSync } = require("node:fs");
const { script, cachePath } = require("../dist/cli/main.js");

process.on("exit", () => writeFileSync(cachePath, script.createCachedData()));
