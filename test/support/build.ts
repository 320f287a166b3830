import { execFileSync } from "node:child_process";

/** Tests of the command run what users run, so they need a fresh build. */
export default function build() {
  execFileSync(process.execPath, ["esbuild.config.js"], { stdio: "inherit" });
}
