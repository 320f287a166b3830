import type { JSX } from "preact";
import { isOwn } from "../../../../machines/policies.ts";
import { hasPhases } from "../../../../machines/setup.ts";
import { describePolicy } from "../../../analysis/vocabulary.ts";
import { formatCount, formatShare } from "../../../base/format.ts";
import { printable } from "../../../base/printable.ts";
import { Definitions } from "../parts.tsx";
import { menuEntryOf, POLICIES } from "../policies.ts";
import type { OpenRun } from "../state/open-run.ts";

const CUSTOM =
  "A custom policy made this run. The page shows its events, but cannot run it again: choose a built-in policy to run the same jobs.";

function captionOf({ task, summary: { policy, machines } }: OpenRun): string[] {
  const entry = menuEntryOf(policy);
  const does = entry === "custom" ? "" : ` ${POLICIES[entry]}`;
  return [
    `${printable(task.source.name)}, on ${formatCount(machines, "machine")}`,
    `Policy ${describePolicy(policy)}${does}.${hasPhases(policy) ? "" : " Only a and b have a phase chart."}`,
  ];
}

/** What the run is and what it came to. `story` is what a shipped scenario says of itself. */
export function Headline({
  run,
  story,
}: {
  run: OpenRun;
  story: readonly string[] | undefined;
}): JSX.Element {
  const { policy, jobs, flow, rejected, phases, offeredLoad, notes } = run.summary;
  const time = (length: number): string => (jobs.completed > 0 ? run.amount(length) : "–");
  const figures = {
    Jobs: formatCount(jobs.arrived),
    "Offered load": formatShare(offeredLoad),
    "Mean flow": time(flow.mean),
    "p99 flow": time(flow.p99),
    Rejected: formatShare(rejected.weightShare),
    ...(hasPhases(policy) && {
      "Good / bad phases": `${formatCount(phases.good)} / ${formatCount(phases.bad)}`,
    }),
  };

  // A scenario's story is of its own policy and machines.
  const isAsTold = story && Object.keys({ ...run.task.choices, ...run.task.source.settings }).length === 0;
  const [title, about] = isAsTold ? story : captionOf(run);
  const notices = [
    isOwn(policy.name) && CUSTOM,
    jobs.arrived === 0 && "This run has no jobs.",
    ...run.notices,
    ...notes,
  ].filter(Boolean);
  return (
    <>
      <div class="headline">
        <div>
          <h1>{title?.replace(/\.$/, "")}</h1>
          <p>{about}</p>
        </div>
        <Definitions of={figures} />
      </div>
      {notices.length > 0 && (
        <ul class="notices" aria-label="Notices">
          {notices.map((notice) => (
            <li key={notice}>{notice}</li>
          ))}
        </ul>
      )}
    </>
  );
}
