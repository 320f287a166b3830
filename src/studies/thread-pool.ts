import { join } from "node:path";
import { Piscina } from "piscina";
import { PACKAGE_ROOT } from "../io/shipped.ts";

/** Threads that run what `thread.ts` exports. They start when first needed. */
export function threadPool<Request, Result>(threads: number, name = "default"): Piscina<Request, Result> {
  const filename = join(PACKAGE_ROOT, "dist/cli/thread.js");
  return new Piscina({ filename, name, minThreads: 0, maxThreads: threads, idleTimeout: 60_000 });
}
