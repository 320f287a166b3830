import type { JobArrived, JobDispatched } from "../../../machines/events.ts";
import { listMachines } from "../../../machines/machine-set.ts";
import { speedsOf } from "../../../machines/setup.ts";
import { backlogTicks, classLoadTicks, remainingTicks } from "../../analysis/state/queues.ts";
import type { ClusterState, MachineState } from "../../analysis/state/state.ts";
import { wordingOf } from "../../analysis/wording/models.ts";
import { formatCount } from "../../base/format.ts";
import { classInWords, type Ruler } from "../../base/ruler.ts";
import type { Context } from "./lifecycle.ts";

/** Something that a dispatch rule minimises. */
interface Criterion {
  readonly name: string;
  of(machine: MachineState, number: number): number;
  show(value: number): string;
}

/** Why a job went where it did. `state` is the cluster just before the dispatch. */
export function whyMachine(
  context: Context<"one-job" | "service">,
  job: JobArrived,
  event: JobDispatched,
): string {
  const { state, policy, ruler } = context;
  if (policy.name === "shared-queue") return "Joined the one queue, which all the slots share.";
  const eligible = job.machines ? listMachines(job.machines) : [...state.machines.keys()];
  const up = eligible.filter((number) => state.machines[number]!.up);
  const candidates = up.length > 0 ? up : eligible;
  const others = candidates.filter((number) => number !== event.machine);

  const noun = wordingOf(policy).machine;
  const sentences = [];
  if (others.length === 0) {
    const which = eligible.length === 1 ? `its only eligible ${noun}` : "the only eligible one that was up";
    sentences.push(`Sent to ${noun} ${event.machine}, ${which}.`);
  } else {
    sentences.push(`Sent to ${noun} ${event.machine}, ${choice(context, job, event, others)}.`);
    if (policy.name === "b") sentences.push(realLoads(state, event, others, ruler));
    if (up.length < eligible.length)
      sentences.push(`Of its ${formatCount(eligible.length)} eligible ${noun}s, ${up.length} were up.`);
  }
  if (event.service !== undefined)
    sentences.push(`At that ${noun}'s speed it takes ${ruler.length(event.service)}.`);
  return sentences.join(" ");
}

function choice(
  { state, policy, ruler }: Context<"one-job" | "service">,
  job: JobArrived,
  event: JobDispatched,
  others: readonly number[],
): string {
  const backlog: Criterion = {
    name: "the least unfinished work",
    of: ({ real }) => backlogTicks(real, event.time),
    show: (ticks) => ruler.length(ticks),
  };
  const least = (...criteria: Criterion[]): string => comparison(state, event.machine, others, criteria);
  const among = formatCount(others.length + 1, wordingOf(policy).machine);
  const held = `which held ${ruler.length(event.backlog)} of work`;

  switch (policy.name) {
    case "a":
      return least(classLoad(event, false, ruler), backlog);
    case "b":
      return least(classLoad(event, true, ruler), { ...backlog, name: "the least real unfinished work" });
    case "least-work":
      return least(backlog);
    case "shortest-queue":
      return least({ name: "the fewest jobs", of: ({ real }) => real.jobs.size, show: formatCount });
    case "greedy":
    case "shed-largest":
      return least(job.weight === 0 ? backlog : addedFlow(state, job, ruler));
    case "power-of-two":
      return `the shorter queue of two drawn at random from ${among}: it held ${formatCount(event.cost ?? 0, "job")}`;
    case "random":
      return `${held}. It was drawn at random from ${among}`;
    case "round-robin":
      return `${held}. It was the next in turn of ${among}`;
    case "shared-queue":
    case "custom":
      return `${held}. The custom policy chose it from ${among}`;
  }
}

/** Compares the chosen machine with the best of the others, on each criterion until one separates them. */
function comparison(
  { machines, setup }: ClusterState,
  chosen: number,
  others: readonly number[],
  criteria: readonly Criterion[],
): string {
  const noun = wordingOf(setup.policy).machine;
  const clauses = [];
  let tied = others;
  for (const { name, of, show } of criteria) {
    const own = of(machines[chosen]!, chosen);
    const values = tied.map((number) => of(machines[number]!, number));
    const best = values.reduce((least, value) => Math.min(least, value));
    tied = tied.filter((_, i) => values[i] === best);
    if (own !== best) {
      clauses.push(`${name}: ${show(own)}, against ${show(best)} on ${noun} ${tied[0]}, the next best`);
      return `which had ${clauses.join(", and of those ")}`;
    }
    const ties = tied.length === 1 ? `${noun} ${tied[0]}` : `${formatCount(tied.length)} others`;
    clauses.push(`${name} (${show(own)}, tied with ${ties})`);
  }
  return `which had ${[...clauses, "the lowest number"].join(", and of those ")}`;
}

function classLoad({ class: given, time }: JobDispatched, isPlanned: boolean, ruler: Ruler): Criterion {
  const jobClass = given ?? Infinity;
  return {
    name: `the least ${isPlanned ? "planned " : ""}load in ${classInWords(jobClass)}`,
    of: (machine) => classLoadTicks(machine, jobClass, time),
    show: (ticks) => ruler.length(ticks),
  };
}

/** The plan leaves out the jobs that it has shelved, so the machine that it favours may really be the busier. */
function realLoads(
  { machines }: ClusterState,
  event: JobDispatched,
  others: readonly number[],
  ruler: Ruler,
): string {
  const backlogs = others.map((number) => backlogTicks(machines[number]!.real, event.time));
  const least = backlogs.reduce((a, b) => Math.min(a, b));
  const sides = `${ruler.length(event.backlog)} of unfinished work, against ${ruler.length(least)} on machine ${others[backlogs.indexOf(least)]}`;
  return event.backlog > least
    ? `Really the machine was busier, with ${sides}.`
    : `Really the machine held ${sides}.`;
}

/** The weighted flow that the job would add to a machine, where it waits for the denser jobs and delays the rest. */
function addedFlow({ setup }: ClusterState, job: JobArrived, ruler: Ruler): Criterion {
  const speeds = speedsOf(setup);
  function of({ real }: MachineState, number: number): number {
    const service = Math.max(1, Math.round(job.size / speeds[number]!));
    let flow = job.weight * service;
    for (const held of real.jobs.values())
      flow += Math.min(job.weight * remainingTicks(real, held, job.time), held.arrival.weight * service);
    return flow;
  }
  return { name: "the least growth in weighted flow", of, show: (ticks) => ruler.length(ticks) };
}
