// Time and peak memory of `flowshed inspect`, which loads every job, on CSV files of a growing number of rows.
// The ids are text, which is the costly case. Arguments: the row counts.
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { flowshed, scratch, timeAndPeak } from "./measure.ts";

const BATCH = 100_000;

function writeRows(path: string, rows: number, stride: number): void {
  writeFileSync(path, "id,release,size,weight,machines\n");
  for (let first = 0; first < rows; first += BATCH) {
    const lines = Array.from({ length: Math.min(BATCH, rows - first) }, (_, i) => {
      const row = first + i;
      const release = ((row * stride) % rows) / 8;
      return `job-${row},${release},${1 + (row % 997) / 4},${1 + (row % 3)},${row % 20} ${21 + (row % 19)} ${41 + (row % 23)}\n`;
    });
    appendFileSync(path, lines.join(""));
  }
}

const counts = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1e6, 1e7];
const path = join(scratch, "jobs.csv");
const results = [1, 7919].flatMap((stride) =>
  counts.map((rows) => {
    writeRows(path, rows, stride);
    const { stdout, seconds, megabytes } = timeAndPeak(flowshed("inspect", path, "--json"));
    if (JSON.parse(stdout).jobs !== rows) throw new Error("The jobs did not all load.");
    return {
      order: stride === 1 ? "sorted" : "scrambled",
      rows,
      "file (MB)": Math.round(statSync(path).size / 1e6),
      "time (s)": Number(seconds.toFixed(1)),
      "peak (MB)": megabytes,
    };
  }),
);
console.table(results);
