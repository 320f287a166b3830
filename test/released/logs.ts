import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FIXTURES, RELEASES } from "./surface.js";

/** Every stored log. Beside each are its scenario (.yaml), its summary (.json) and any policy of one's own (.mjs). */
export const LOGS = Object.entries(RELEASES).flatMap(([format, { suffix }]) =>
  readdirSync(join(FIXTURES, `logs${suffix}`))
    .flatMap((file) => /^(.*)\.jsonl$/.exec(file)?.[1] ?? [])
    .map((name) => {
      const stem = join(FIXTURES, `logs${suffix}`, name);
      return { format: Number(format), name, stem, text: readFileSync(`${stem}.jsonl`, "utf8") };
    }),
);
