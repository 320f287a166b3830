import type { Setup } from "../../machines/setup.ts";

/** The shipped traces open with these words, which are also their titles, so a copy is labelled too. */
export const MADE_UP_OPENING = /^[#;] A made-up /;
export const MADE_UP_NOTICE = "This trace is made up. Nothing in it was measured on a real cluster.";

/** A log does not keep those words, so it is known by the fingerprint of the jobs of `campus` or `gpu-lab`. */
const MADE_UP_JOBS = ["ead1d6f469105e54", "5f7233fd17a7517a"];

export const madeUpNotices = ({ workload }: Setup): string[] =>
  MADE_UP_JOBS.includes(workload.fingerprint) ? [MADE_UP_NOTICE] : [];
