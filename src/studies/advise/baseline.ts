import { statedCluster } from "../../../machines/setup.ts";
import type { Settings } from "../../scenario/settings.ts";
import type { Candidate } from "../trials/candidate.ts";
import type { Runner } from "../trials/runner.ts";
import type { JobSet } from "../trials/same-jobs.ts";
import type { Trial } from "../trials/trial.ts";
import { flagsFor } from "./args.ts";
import type { SiteModel } from "./lever.ts";
import { judgingOf } from "./models.ts";
import type { Resizing } from "./resizing.ts";

/** What all the runs of one piece of advice share. */
export interface Study {
  /** The reference policy, under the rules that were stated. */
  readonly reference: Candidate;
  /** The words that name the input in a command, with the flags for reading it. */
  readonly inputArgs: readonly string[];
  readonly resizing: Resizing;
  readonly runner: Runner;
  readonly countRun: () => void;
}

/** The cluster as it is today, in one model. Whatever is tried on it is a change of settings. */
export class Baseline {
  readonly machines: number;
  private readonly kept = new Map<string, Promise<Trial>>();

  /** `fitFlags` make a command run under the same fitted site as `candidate`. */
  constructor(
    readonly study: Study,
    readonly model: SiteModel = "stated",
    readonly candidate: Candidate = study.reference,
    private readonly fitFlags: readonly string[] = [],
  ) {
    this.machines = statedCluster(study.reference.run.setup).machines;
  }

  /** The changes that give it another number of machines, and the same jobs. */
  resized(machines: number): Settings {
    return machines === this.machines ? {} : { machines: undefined, ...this.study.resizing(machines) };
  }

  /** A run that keeps every job's time, for pairing. It is made once, so `over` counts only in the first call. */
  trial(changes: Settings = {}, over: readonly JobSet[] = []): Promise<Trial> {
    const key = JSON.stringify(changes);
    const { keeps } = judgingOf(this.candidate.run.setup.policy);
    if (!this.kept.has(key)) this.kept.set(key, this.simulate(changes, { over, keeps }));
    return this.kept.get(key)!;
  }

  simulate(changes: Settings, wanted: Parameters<Runner["trial"]>[1] = {}): Promise<Trial> {
    const { runner, countRun } = this.study;
    return runner.trial(this.candidate.with(changes), wanted).finally(countRun);
  }

  /** The arguments with which `flowshed` makes that run again. */
  argsFor(changes: Settings): string[] {
    const { reference, inputArgs } = this.study;
    const { policyName, settings } = reference.with(changes);
    return ["run", ...inputArgs, ...this.fitFlags, ...flagsFor(policyName, settings), "--json"];
  }
}
