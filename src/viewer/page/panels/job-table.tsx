import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { formatCount } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import { presentationOf } from "../../../render/models.ts";
import { type JobOrder, jobTest, sortedJobs } from "../../model/job-query.ts";
import { Card } from "../parts.tsx";
import { useRovingTabindex } from "../roving-tabindex.ts";
import type { OpenRun } from "../state/open-run.ts";
import { viewOf } from "../views/registry.ts";
import type { JobColumn } from "./job-columns.ts";
import { filterOf, JobFilters, type TypedFilter } from "./job-filters.tsx";

/** Only this many rows exist at a time. The style sheet has their height as --row. */
const ROWS = 12;
const ROW_HEIGHT = 26;
/** Browsers limit an element's height, so a longer table scrolls faster than its rows are tall. */
const MOST_SCROLL = 8_000_000;

/** Every job, slowest first until the user sorts it otherwise. */
export function JobTable({ run }: { run: OpenRun }): JSX.Element {
  const { recording } = run;
  const columns = viewOf(run).columns.filter(({ isEmpty }) => !isEmpty?.(recording));
  const chosen = useSignal<JobOrder | undefined>(undefined);
  const order = columns.some(({ by }) => by === chosen.value?.by)
    ? chosen.value!
    : { by: presentationOf(run.summary.policy).lead, isDescending: true };
  const typed = useSignal<TypedFilter>({});
  const range = run.range.value;
  const sorted = useMemo(() => sortedJobs(recording.jobs, order), [recording, order.by, order.isDescending]);
  const { filter, problem } = useMemo(() => filterOf(typed.value, range, run), [run, typed.value, range]);
  const shown = useMemo(
    () =>
      Object.values(filter).every((part) => part === undefined)
        ? sorted
        : sorted.filter(jobTest(recording, filter)),
    [sorted, filter],
  );
  const count =
    shown.length === sorted.length
      ? formatCount(sorted.length, "job")
      : `${formatCount(shown.length)} of ${formatCount(sorted.length, "job")}`;
  return (
    <Card name="jobs" title="Jobs" about={`${count}. Choose a heading to sort, or a job to read its life.`}>
      <JobFilters run={run} typed={typed} />
      {problem && (
        <p role="alert" class="problem">
          {problem}
        </p>
      )}
      <Rows
        run={run}
        shown={shown}
        columns={columns}
        order={order}
        onSort={(next) => {
          chosen.value = next;
        }}
      />
      {shown.length === 0 && <p class="hint">No job matches.</p>}
    </Card>
  );
}

function Rows(props: {
  run: OpenRun;
  shown: Int32Array;
  columns: readonly JobColumn[];
  order: JobOrder;
  onSort: (order: JobOrder) => void;
}): JSX.Element {
  const { run, shown, columns, order, onSort } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const top = useSignal(0);
  const lastTop = Math.max(shown.length - ROWS, 0);
  const pitch = Math.min(ROW_HEIGHT, MOST_SCROLL / lastTop);
  function scrollTo(row: number): void {
    top.value = Math.min(Math.max(row, 0), lastTop);
    scroller.current!.scrollTop = top.value * pitch;
  }
  useLayoutEffect(() => scrollTo(0), [shown]);
  const head = useRovingTabindex<HTMLTableRowElement>({ isRow: true });
  const body = useRovingTabindex<HTMLTableSectionElement>({
    onBeyond: (steps) => scrollTo(top.value + steps),
  });

  const first = Math.min(top.value, lastTop);
  const direction = order.isDescending ? "descending" : "ascending";
  return (
    <div
      ref={scroller}
      class="rows"
      tabIndex={-1}
      onScroll={({ currentTarget }) => {
        top.value = Math.round(currentTarget.scrollTop / pitch);
      }}
      style={{ "--rows": Math.min(shown.length, ROWS) + 1 }}
    >
      <div style={{ height: `calc(100% + ${lastTop * pitch}px)` }}>
        <table aria-label="Jobs" aria-rowcount={shown.length + 1}>
          <thead>
            <tr ref={head} aria-rowindex={1}>
              <th scope="col">Job</th>
              {columns.map(({ by, title, isText }) => (
                <th
                  key={by}
                  scope="col"
                  class={isText ? `${by}-of` : "figure"}
                  aria-sort={by === order.by ? direction : undefined}
                >
                  <button
                    type="button"
                    tabIndex={-1}
                    onClick={() =>
                      onSort({ by, isDescending: by === order.by ? !order.isDescending : !isText })
                    }
                  >
                    {title}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody ref={body}>
            {[...shown.subarray(first, first + ROWS)].map((job, slot) => (
              <tr
                key={slot}
                aria-rowindex={first + slot + 2}
                class={run.job.value === job ? "chosen" : ""}
                onClick={() => run.openJob(job)}
              >
                <th scope="row">
                  <button type="button" class="link" tabIndex={-1} aria-pressed={run.job.value === job}>
                    {printable(run.recording.jobs.id[job]!) || "–"}
                  </button>
                </th>
                {columns.map(({ by, isText, cell }) => (
                  <td
                    key={by}
                    class={isText ? `${by}-of` : "figure"}
                    title={isText ? cell(run, job) : undefined}
                  >
                    {cell(run, job)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
