import { from } from "rxjs";
import { RequestsTable } from "../../src/analysis/requests/requests-table.ts";
import { JobsTable, PhasesTable } from "../../src/analysis/summary/csv-tables.ts";
import { simulate, summarise } from "../../src/index.ts";

/** Every event of a scenario that names no file. */
export function eventsOf(scenario, options = {}) {
  const events = [];
  let failure: unknown;
  simulate(scenario, options).subscribe({
    next: (event) => events.push(event),
    error: (error) => {
      failure = error;
    },
  });
  if (failure) throw failure;
  return events;
}

export const summaryOf = (events) => summarise(from(events));

export const ofType = (events, ...types) => events.filter((event) => types.includes(event.type));

/** Jobs written as [release, size, weight, machines]. */
export function story(policy, jobs, more = {}) {
  const list = jobs.map(([release, size, weight, machines]) => ({ release, size, weight, machines }));
  return { machines: 1, resolution: 1, policy, workload: { jobs: list }, ...more };
}

/** The rows of a CSV with no quoted fields. */
export function rowsOf(csv) {
  const [header, ...lines] = csv.trimEnd().split("\n");
  const names = header.split(",");
  return lines.map((line) => Object.fromEntries(line.split(",").map((cell, i) => [names[i], cell])));
}

function tableOf(Table, events) {
  let csv = "";
  const table = new Table(events[0].setup, (text) => {
    csv += text;
  });
  for (const event of events) table.add(event);
  return rowsOf(csv);
}

export const jobRows = (events) => tableOf(JobsTable, events);
export const phaseRows = (events) => tableOf(PhasesTable, events);
export const requestRows = (events) => tableOf(RequestsTable, events);
