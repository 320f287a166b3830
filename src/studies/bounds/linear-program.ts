// The time-indexed relaxation of docs/bounds.md: which share of each job is done in each slot, on each class of machine.

import { serviceTicks } from "../../../machines/job.ts";
import { InputError } from "../../base/errors.ts";
import { formatCount } from "../../base/format.ts";
import type { Run } from "../../scenario/run.ts";
import { type Capacity, FailingCapacity } from "./capacity.ts";
import { type BoundJob, batchesOf } from "./instance.ts";
import { type Bounds, cheapBounds, inUnits } from "./lower-bound.ts";
import { type Entries, Program } from "./program.ts";
import { bySizes } from "./relaxations.ts";
import { horizons, type MachineClass, machineClasses, slotStarts } from "./slots.ts";
import { slotsAsMachines } from "./slots-as-machines.ts";

const MOST_JOBS = 1000;
const MOST_MACHINES = 1000;
const MOST_VARIABLES = 100_000;
const MOST_SECONDS = 60;
/** Slots are made finer only while the program stays this small, or within twice its least size. */
const AMPLE_VARIABLES = 15_000;
const GRAINS = [4, 1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64];

/** A job, and where and when the program may place it. */
interface Window {
  readonly job: BoundJob;
  readonly classes: readonly MachineClass[];
  /** Slots from `first` up to but not including `end`. */
  readonly first: number;
  readonly end: number;
}

interface SlotPlan {
  readonly starts: readonly number[];
  readonly windows: readonly Window[];
}

function tooLarge(limit: number, noun: string): InputError {
  const problem = `The linear program is for small inputs, of at most ${formatCount(limit, noun)}.`;
  return new InputError(
    problem,
    "Use fewer jobs or machines, or leave it out: the other bounds have no limit.",
  );
}

/** The cheap bounds, and the linear program's. The solver gets `seconds` at most. */
export async function allBounds(given: Run, seconds: number = MOST_SECONDS): Promise<Bounds> {
  const run = slotsAsMachines(given);
  const [jobs = []] = batchesOf(run, MOST_JOBS + 1);
  if (jobs.length > MOST_JOBS) throw tooLarge(MOST_JOBS, "job");
  if (run.setup.machines > MOST_MACHINES)
    throw tooLarge(MOST_MACHINES, given.setup.slots ? "slot" : "machine");
  return {
    ...cheapBounds(run),
    linearProgram: jobs.length > 0 ? inUnits(run, await solve(run, jobs, seconds)) : 0,
  };
}

async function solve({ setup }: Run, jobs: readonly BoundJob[], seconds: number): Promise<number> {
  const classes = machineClasses(setup, jobs);
  const { starts, windows } = planSlots(jobs, classes, horizons(setup, jobs));
  const lengthOf = (slot: number): number => starts[slot + 1]! - starts[slot]!;
  const program = new Program();

  // A class of machines gives no more time in a slot than its members are up. Rows count in lengths of the slot.
  const capacityRows = new Map<MachineClass, number[]>();
  for (const one of classes) {
    const capacity = new FailingCapacity(setup, one.machines);
    const rows = starts
      .slice(1)
      .map((end, slot) => program.addRow(meanOf(capacity, starts[slot]!, end) / one.speed));
    capacityRows.set(one, rows);
  }

  // Costs count in units of the simplest bound, so that powers stay within the solver's range.
  const unit = bySizes(jobs, setup.norm);
  let fixedCost = 0;
  for (const { job, classes, first, end } of windows) {
    const allDone = program.addRow(-1);
    const slowest = Math.max(...classes.map(({ speed }) => serviceTicks(job.size, speed)));
    const flow = addFlowCost(program, job, starts[end]! - job.release + slowest, unit, setup.norm);
    fixedCost += flow.fixedCost;
    // Work is done in whole ticks, so on average it happens at least half a tick after its slot starts.
    const part = (slot: number, service: number): Entries => [
      [allDone, -1],
      [flow.row, (starts[slot]! - job.release + (1 + service) / 2) / flow.ticks],
    ];

    for (let slot = first; slot < end; slot++) {
      const oneAtATime = classes.length > 1 ? [program.addRow(1)] : [];
      for (const one of classes) {
        const service = serviceTicks(job.size, one.speed);
        const slots = service / lengthOf(slot);
        const time: Entries = [
          [capacityRows.get(one)![slot]!, slots * job.processors],
          ...oneAtATime.map((row) => [row, slots] as const),
        ];
        program.addColumn(0, Math.min(1, lengthOf(slot) / service), [...part(slot, service), ...time]);
      }
    }
    // Work that is left at a job's horizon counts as done at that time, without using a machine.
    program.addColumn(0, 1, part(end, job.shortest));
  }
  // The program's optimum is at least the simplest bound, but a badly scaled program may give prices that prove less.
  return unit * Math.max(1, fixedCost + (await program.leastCost(seconds))) ** (1 / setup.norm);
}

/** The finest slots that keep the program quick. */
function planSlots(
  jobs: readonly BoundJob[],
  classes: readonly MachineClass[],
  horizon: readonly number[],
): SlotPlan {
  const classesOf = jobs.map(({ pool }) => classes.filter(({ pools }) => pools.includes(pool)));
  let chosen: SlotPlan | undefined;
  let budget = MOST_VARIABLES;
  for (const grain of GRAINS) {
    const starts = slotStarts(jobs, horizon, grain);
    const windows = jobs.map((job, i) => ({
      job,
      classes: classesOf[i]!,
      first: starts.indexOf(job.release),
      end: starts.findIndex((start) => start >= horizon[i]!),
    }));
    const variables = windows.reduce(
      (sum, { classes, first, end }) => sum + classes.length * (end - first),
      0,
    );
    if (variables > budget) break;
    if (!chosen) budget = Math.min(Math.max(AMPLE_VARIABLES, 2 * variables), MOST_VARIABLES);
    chosen = { starts, windows };
  }
  if (!chosen) throw tooLarge(MOST_VARIABLES, "variable");
  return chosen;
}

function meanOf(capacity: Capacity, start: number, end: number): number {
  let work = 0;
  for (let tick = start; tick < end; tick = capacity.until) {
    work += capacity.at(tick) * (Math.min(capacity.until, end) - tick);
  }
  return work / (end - start);
}

/**
 * Charges weight·(flow/unit)^p from below, by its tangents. The flow, in lengths of `ticks`, is to be added to `row`:
 * the first length costs `fixedCost`, and more is bought in segments of rising price, up to `longest` ticks.
 */
function addFlowCost(
  program: Program,
  job: BoundJob,
  longest: number,
  unit: number,
  p: number,
): { row: number; ticks: number; fixedCost: number } {
  const costOf = (flow: number): number => job.weight * (flow / unit) ** p;
  // Flows that would cost next to nothing are free, which saves their segments.
  const ticks = Math.max(job.shortest, p === 1 ? 0 : unit * (1e-7 / job.weight) ** (1 / p));
  const row = program.addRow(1);
  // Tangents this far apart lose about 0.1% of the norm. Neighbours cross at `crossing` times the lower one's flow.
  const apart = Math.exp(Math.min(0.1 / Math.sqrt(p - 1), 1));
  const crossing = p === 1 ? Infinity : (((p - 1) / p) * (apart ** p - 1)) / (apart ** (p - 1) - 1);
  for (let from = 1, touch = 1; from < longest / ticks; touch *= apart) {
    const cost = costOf(touch * ticks);
    const to = Math.min(cost > 1e9 ? Infinity : touch * crossing, longest / ticks);
    program.addColumn((p * cost) / touch, to - from, [[row, -1]]);
    from = to;
  }
  return { row, ticks, fixedCost: ticks === job.shortest ? costOf(ticks) : 0 };
}
