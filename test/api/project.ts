import { mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { workspace } from "../support/command.ts";

/** A user's folder, in which the built package and the libraries that it shares are installed. */
export function project() {
  const space = workspace();
  mkdirSync(space.path("node_modules"));
  symlinkSync(resolve("."), space.path("node_modules/flowshed"));
  for (const name of ["rxjs", "xstate"])
    symlinkSync(resolve("node_modules", name), space.path(`node_modules/${name}`));
  return space;
}
