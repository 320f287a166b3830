import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MAIN, workspace } from "../support/command.ts";

test("saved bytecode serves its own source, and no edit of it", () => {
  const { folder, path, write } = workspace();
  copyFileSync(MAIN, path("main.cjs"));
  function launch(source, andThen) {
    write("command.js", source);
    const program = `const launcher = require("./main.cjs"); ${andThen}`;
    return execFileSync(process.execPath, ["-e", program], { cwd: folder, encoding: "utf8" });
  }
  const tellIfUsed = "console.log(launcher.script.cachedDataRejected === false)";

  launch('console.log("old");', "launcher.saveBytecode()");
  expect(launch('console.log("old");', tellIfUsed)).toBe("old\ntrue\n");
  expect(launch('console.log("new");', tellIfUsed)).toBe("new\nfalse\n");
  expect(launch('console.log("old")', tellIfUsed)).toBe("old\nfalse\n");
});
