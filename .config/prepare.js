// Builds the package, when npm installs it from git or packs it.

import { execSync } from "node:child_process";
import { copyFileSync, lstatSync, mkdirSync, realpathSync, rmSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const npm = (command, cwd) => execSync(`npm ${command}`, { cwd, stdio: ["ignore", 2, 2] });

/**
 * `npm install -g <git URL>` prepares its temporary clone with a second install, which is global by mistake
 * (github.com/npm/cli/issues/8440 and 6984). That fetches no build tools, and it replaces the folder being
 * installed, dependencies and all, with a link to the clone. This gives the link's path if so.
 */
function linkToClone() {
  const { _PACOTE_NO_PREPARE_: isPreparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!isPreparingClone || !prefix) return undefined;
  const path = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "flowshed");
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink && realpathSync(path) === realpathSync(".") ? path : undefined;
}

const folder = linkToClone();
if (folder) {
  const locally = "--global=false --location=project --prefix . --ignore-scripts --no-audit --no-fund";
  unlinkSync(folder);
  mkdirSync(folder);
  npm(`ci --include=dev ${locally}`);
  rmSync(join(folder, "node_modules"), { recursive: true, force: true });
  copyFileSync("package.json", join(folder, "package.json"));
  npm(`install --omit=dev --include=optional --no-package-lock ${locally}`, folder);
}
npm("run --silent build");
