import { statedCluster } from "../../../machines/setup.ts";
import { type TimeStatistics, Times } from "../../analysis/summary/times.ts";
import { countUpTo, countWhile } from "../../base/search.ts";
import type { Recording, Span } from "./recording.ts";

/** What became of the jobs that arrived within a span, and how busy the cluster was in it. */
export interface RangeFigures {
  readonly arrived: number;
  readonly rejected: number;
  readonly rejectedWorkShare: number;
  readonly utilisation: number;
  /** Undefined if none of the jobs completed. */
  readonly times?: TimeStatistics;
}

export function rangeFigures(recording: Recording, span: Span): RangeFigures {
  const { jobs, setup, timescale } = recording;
  const first = countWhile(jobs.count, (job) => jobs.release[job]! < span.from);
  const beyond = countUpTo(jobs.release, span.to);
  const times = new Times();
  let [rejected, work, rejectedWork] = [0, 0, 0];
  for (let job = first; job < beyond; job++) {
    const ownWork = jobs.size[job]! * jobs.processors[job]!;
    work += ownWork;
    if (jobs.outcome[job] === "rejected") {
      rejected++;
      rejectedWork += ownWork;
    } else if (jobs.outcome[job] !== "unfinished") {
      times.add({ flow: jobs.flow[job]!, wait: jobs.wait[job]!, slowdown: jobs.slowdown[job]! });
    }
  }
  return {
    arrived: beyond - first,
    rejected,
    rejectedWorkShare: rejectedWork / work || 0,
    utilisation: busyTicks(recording, span) / (statedCluster(setup).machines * (span.to - span.from)) || 0,
    times: times.count > 0 ? times.statistics(timescale) : undefined,
  };
}

function busyTicks({ schedule: { work, blocks } }: Recording, { from, to }: Span): number {
  const overlap = (start: number, end: number): number => Math.min(end, to) - Math.max(start, from);
  let ticks = 0;
  for (const lane of work) {
    const [first, beyond] = lane.within(from, to);
    for (let i = first; i < beyond; i++) ticks += overlap(lane.start[i]!, lane.end[i]!);
  }
  for (const { start, end, processors } of blocks.within(from, to)) ticks += processors * overlap(start, end);
  return ticks;
}
