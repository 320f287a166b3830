import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FIXTURES, LOG_FOLDERS } from "./surface.js";

/** Every stored log. Beside each are its scenario (.yaml), its summary (.json) and any policy of one's own (.mjs). */
export const LOGS = Object.entries(LOG_FOLDERS).flatMap(([format, folder]) =>
  readdirSync(join(FIXTURES, folder))
    .flatMap((file) => /^(.*)\.jsonl$/.exec(file)?.[1] ?? [])
    .map((name) => {
      const stem = join(FIXTURES, folder, name);
      return { format: Number(format), name, stem, text: readFileSync(`${stem}.jsonl`, "utf8") };
    }),
);
