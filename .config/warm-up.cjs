// Runs the command with this script's arguments, and saves the bytecode that V8 compiled along the way.
process.on("exit", require("../dist/cli/main.js").saveBytecode);
