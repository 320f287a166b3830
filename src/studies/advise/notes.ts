import { matchModel } from "../../../machines/models.ts";
import type { Advice } from "./advice.ts";
import type { ReferencePolicy } from "./model.ts";

export function notesOn(
  { unshed, options, record, target }: Omit<Advice, "notes">,
  { candidate, dropped }: ReferencePolicy,
): string[] {
  const { policy, wait, offeredLoad } = unshed;
  const rejects = options.some(({ rejected }) => rejected.countShare > 0);
  const isSized = [target, ...options.map(({ equivalent }) => equivalent)].some((size) => size?.machines);
  const countsRequests = matchModel(policy, {
    "one-job": () => false,
    service: () => false,
    batch: ({ times }) => times === "requested",
  });
  const notes = [
    !record && "The input records no start times, so the model cannot be checked against the real cluster.",
    dropped.length > 0 &&
      `The input's own ${dropped.join(" and ")} was left out, so that "before" rejects nothing.`,
    offeredLoad > 1 &&
      wait.mean > 0 &&
      "More work arrives than the cluster can do, so waits depend on how long the input lasts.",
    rejects &&
      (countsRequests
        ? "The work budget counts requested work, which is all that a scheduler knows. Work lost counts true run times, and can be more or less."
        : "The shedder is told each job's true size when it arrives."),
    rejects && "A rejected job is taken to be gone for good. If its user submits it again, the gain shrinks.",
    isSized &&
      "Each machine count was simulated, as was the one below it, which falls short. Waits do not fall smoothly as machines are added, so take it as approximate." +
        (candidate.run.setup.groups.length > 1 ? " The groups grow in proportion." : ""),
  ];
  return [...notes.filter((note) => note !== false), ...unshed.notes];
}
