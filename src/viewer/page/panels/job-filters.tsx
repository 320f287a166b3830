import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { RejectionReason } from "../../../../machines/events.ts";
import { InputError } from "../../../base/errors.ts";
import { readLength } from "../../../base/typed-time.ts";
import { type JobFilter, usersInOrder } from "../../model/job-query.ts";
import type { Outcome } from "../../model/jobs.ts";
import type { Span } from "../../model/recording.ts";
import type { OpenRun } from "../state/open-run.ts";
import { JobIdField } from "./job-id-field.tsx";

/** The text of the filter's fields. An empty one lets every job pass. */
export type TypedFilter = Partial<
  Record<"id" | "outcome" | "user" | "machine" | "flow" | "wait" | "size" | "range", string>
>;

/** A menu of more users than this would be slow to open and no help. */
const MOST_USERS_LISTED = 500;

/** The outcomes that a run can be filtered by, with their labels. */
function outcomesOf({ summary: { phases, rejected, complete, clients } }: OpenRun): Record<string, string> {
  const reasons = Object.keys(rejected.byReason).map((reason) => [
    `rejected ${reason}`,
    `rejected: ${reason}`,
  ]);
  return {
    completed: "completed",
    ...(phases.good > 0 && { shelved: "shelved, completed" }),
    ...(clients?.timeout !== undefined && { late: "completed too late" }),
    rejected: "rejected",
    ...Object.fromEntries(reasons),
    ...(!complete && { unfinished: "unfinished" }),
  };
}

/** A filter that was set in another run, and that this one has no field or value for, waits until it applies again. */
function applicable(typed: TypedFilter, run: OpenRun): TypedFilter {
  const { jobs, setup, namesMachines } = run.recording;
  return {
    ...typed,
    outcome: (typed.outcome ?? "") in outcomesOf(run) ? typed.outcome : undefined,
    user: jobs.users.size > 0 ? typed.user : undefined,
    machine: namesMachines && Number(typed.machine) < setup.machines ? typed.machine : undefined,
  };
}

export function filterOf(
  all: TypedFilter,
  range: Span | undefined,
  run: OpenRun,
): { filter: JobFilter; problem?: string } {
  const [typed, { ruler }] = [applicable(all, run), run];
  let problem: string | undefined;
  function ticks(text: string | undefined): number | undefined {
    try {
      return text?.trim() ? ruler.ticksCovering(readLength(text.trim(), ruler.unit)) : undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem = `${error.problem} ${error.remedy}`;
      return undefined;
    }
  }
  if (all.machine && !typed.machine && run.recording.namesMachines) {
    const noun = run.machineTitle.toLowerCase();
    problem = `This run has no ${noun} ${all.machine}, so that filter is not applied.`;
  }
  const [is, reason] = (typed.outcome || undefined)?.split(" ") ?? [];
  const filter = {
    id: typed.id || undefined,
    user: typed.user || undefined,
    outcome: is ? { is: is as Outcome, reason: reason as RejectionReason | undefined } : undefined,
    machine: typed.machine ? Number(typed.machine) : undefined,
    leastFlow: ticks(typed.flow),
    leastWait: ticks(typed.wait),
    leastSize: ticks(typed.size),
    [typed.range === "present" ? "presentIn" : "arrivedIn"]: range,
  };
  return { filter, problem };
}

export function JobFilters({ run, typed }: { run: OpenRun; typed: Signal<TypedFilter> }): JSX.Element {
  const { jobs, setup } = run.recording;
  const users = useMemo(() => usersInOrder(jobs).slice(0, MOST_USERS_LISTED), [jobs]);
  const field = (name: keyof TypedFilter): { value: string; onInput: (event: Event) => void } => ({
    value: typed.value[name] ?? "",
    onInput({ currentTarget }) {
      typed.value = { ...typed.value, [name]: (currentTarget as HTMLInputElement).value };
    },
  });
  const atLeast = (name: "flow" | "wait" | "size", title: string): JSX.Element => (
    <input
      aria-label={`${title} of at least`}
      placeholder={`${title} ≥${setup.unit ? " 5min" : ""}`}
      {...field(name)}
    />
  );
  const noun = run.machineTitle;
  return (
    <div class="filters">
      {run.range.value && (
        <select aria-label="Jobs of the range" class="marked" {...field("range")}>
          <option value="">Arrived in the range</option>
          <option value="present">Present in the range</option>
        </select>
      )}
      <JobIdField run={run} label="Part of an id" {...field("id")} />
      {atLeast("flow", "Flow")}
      {atLeast("wait", "Wait")}
      {atLeast("size", "Size")}
      <select aria-label="Outcome" {...field("outcome")} value={applicable(typed.value, run).outcome ?? ""}>
        <option value="">Any outcome</option>
        {Object.entries(outcomesOf(run)).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      {users.length > 0 && (
        <>
          <input type="search" list="users" aria-label="User" placeholder="User" {...field("user")} />
          <datalist id="users">
            {users.map((user) => (
              <option key={user} value={user} />
            ))}
          </datalist>
        </>
      )}
      {run.recording.namesMachines && (
        <input
          type="number"
          min={0}
          max={setup.machines - 1}
          aria-label={`Ran on ${noun.toLowerCase()}`}
          placeholder={noun}
          {...field("machine")}
        />
      )}
    </div>
  );
}
