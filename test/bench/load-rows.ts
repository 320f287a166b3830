// Time and peak memory of `flowshed inspect`, which loads every job, on CSV files of a growing number of rows.
// The ids are text and the rows unsorted, which is the costly case. Arguments: the row counts.
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const BATCH = 100_000;
const REPORT_USAGE = `data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

function writeRows(path: string, rows: number): void {
  writeFileSync(path, "id,release,size,weight,machines\n");
  for (let first = 0; first < rows; first += BATCH) {
    const lines = Array.from({ length: Math.min(BATCH, rows - first) }, (_, i) => {
      const row = first + i;
      const release = ((row * 7919) % rows) / 8;
      return `job-${row},${release},${1 + (row % 997) / 4},${1 + (row % 3)},${row % 20} ${21 + (row % 19)} ${41 + (row % 23)}\n`;
    });
    appendFileSync(path, lines.join(""));
  }
}

const folder = mkdtempSync(join(tmpdir(), "flowshed-"));
try {
  const counts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1e6, 1e7];
  const results = counts.map((rows) => {
    const path = join(folder, "jobs.csv");
    writeRows(path, rows);
    const command = ["--import", REPORT_USAGE, "dist/cli/main.js", "inspect", path, "--json"];
    const { stdout, stderr, status } = spawnSync(process.execPath, command, { encoding: "utf8" });
    if (status !== 0 || JSON.parse(stdout).jobs !== rows)
      throw new Error(`The jobs did not all load: ${stderr}`);
    const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trimEnd().split("\n").at(-1)!);
    const microseconds = userCPUTime + systemCPUTime;
    return {
      rows,
      "file (MB)": Math.round(statSync(path).size / 1e6),
      "CPU (s)": Number((microseconds / 1e6).toFixed(1)),
      "µs a row": Number((microseconds / rows).toFixed(2)),
      "peak (MB)": Math.round((maxRSS * 1024) / 1e6),
    };
  });
  console.table(results);
} finally {
  rmSync(folder, { recursive: true });
}
