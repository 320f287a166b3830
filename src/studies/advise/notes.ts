import { matchModel } from "../../../machines/models.ts";
import { skippedNotes } from "../compare/notes.ts";
import { sizeNotices } from "../diagnose/examination.ts";
import type { Candidate } from "../trials/candidate.ts";
import type { Advice } from "./advice.ts";
import type { LeverKind } from "./lever.ts";
import { judgingOf } from "./models.ts";
import type { ReferencePolicy } from "./reference.ts";
import type { RecordedSite } from "./site.ts";

export function noticesOn({ run }: Candidate, site: RecordedSite | undefined): string[] {
  const ofRecord = site ? sizeNotices(site.examination, { machines: "--machines", gpus: "--gpus" }) : [];
  // The record's notice of a guessed size says all that the run's does.
  const ofRun = run.notices.filter((text) => !(site && text.startsWith("The input states no cluster size")));
  return [...ofRun, ...ofRecord];
}

export function notesOn(
  { unshed, options, levers, cause, record, fitted, target }: Omit<Advice, "notes">,
  { candidate, dropped }: ReferencePolicy,
): string[] {
  const { policy, wait, offeredLoad, clients } = unshed;
  const { groups } = candidate.run.setup;
  const has = (kind: LeverKind): boolean => levers.some((lever) => lever.kind === kind);
  const rejects = options.some(({ rejected }) => rejected.countShare > 0);
  const isSized = [target, ...options.map(({ equivalent }) => equivalent)].some((size) => size?.machines);
  const countsRequests = matchModel(policy, {
    "one-job": () => false,
    service: () => false,
    batch: ({ times }) => times === "requested",
  });
  const notes = [
    ...skippedNotes(unshed),
    !record &&
      !cause &&
      "The input records no start times, so the model cannot be checked against the real cluster.",
    (record || cause?.kind === "batch") &&
      !fitted &&
      "No site was fitted to the record, which takes one pool of processors under fcfs or easy. The stated model alone tends to overstate what a change buys.",
    fitted &&
      "The stated model tends to overstate a gain, and the fitted site to understate it. The fit explains the recorded period and forecasts no other. Its delays are drawn at random, so see how far --seed moves a result.",
    fitted &&
      has("limits") &&
      "The fitted limits are the most that each user or queue ran on a day when its jobs waited with room to spare. A chain of dependent jobs looks the same, and no change of limits would help that.",
    levers.some(({ model, kind, interval: [low] }) => model === "fitted" && (kind === "order" || low > 0)) &&
      "The fitted site can hide what a new order gains, or overstate a harm. Its limits and downtime stay at their recorded times, even where the cluster was only emptying for a wide job. Under another schedule that time is still lost, and the job waits for the cluster to empty again.",
    has("order") &&
      "The levers assume that users submit the same jobs and requests. Today's order is taken to be the policy's, so if your scheduler has priorities already, a new order will gain less.",
    has("requests") &&
      "No user knows a run time exactly, so exact time requests only show which way better estimates would go.",
    ...judgingOf(policy).notes(unshed),
    dropped.length > 0 &&
      `The input's own ${dropped.join(" and ")} was left out, so that "before" rejects nothing.`,
    offeredLoad > 1 &&
      wait.mean > 0 &&
      !clients &&
      "More work arrives than the cluster can do, so waits depend on how long the input lasts.",
    rejects &&
      (countsRequests
        ? "The work budget counts requested work, which is all that a scheduler knows. Work lost counts true run times, and can be more or less."
        : "The shedder is told each job's true size when it arrives."),
    rejects &&
      "A job that is shed is taken to run elsewhere or not at all. If its user submits it again, the gain shrinks.",
    isSized &&
      "Waits do not fall smoothly as machines are added, and not every count was tried, so take a count as approximate." +
        (groups.length > 1 ? " The groups grow in proportion." : ""),
  ];
  return [...notes.filter((note) => typeof note === "string"), ...unshed.notes];
}
