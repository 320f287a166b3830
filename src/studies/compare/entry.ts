import { lastValueFrom } from "rxjs";
import type { OwnPolicy } from "../../../machines/dispatchers/custom/own-policy.ts";
import { foldRun } from "../../analysis/fold.ts";
import type { Summary } from "../../analysis/summary.ts";
import { Tally } from "../../analysis/tally.ts";
import { type Pacing, simulateRun } from "../../engine/simulate.ts";
import { keysOf } from "../../scenario/policy.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import type { Run } from "../../scenario/run.ts";
import { policySettings, type Settings, withSettings } from "../../scenario/settings.ts";
import { type TailPoint, tailOf } from "./tail.ts";

/** A policy as it is written, `b:serve=densest`, with its code if it is one's own. */
export interface Contender {
  readonly spec: string;
  readonly makePolicy?: () => OwnPolicy;
}

export interface Trial {
  /** The policy with every key that was set for it, as `--policy` takes it. */
  readonly label: string;
  readonly summary: Summary;
  readonly tail: readonly TailPoint[];
}

/** One policy on the jobs of a comparison. */
export class Entry {
  /** Checked, and not yet simulated. */
  readonly run: Run;
  readonly label: string;

  constructor(
    private readonly input: Input,
    private readonly shared: Settings,
    private readonly contender: Contender,
    changes: Settings = {},
  ) {
    const { "policy.name": name, ...own } = policySettings(contender.spec);
    const kind = contender.makePolicy ? "custom" : name;
    const settings = { ...overlay(applicable(shared, kind), overlay(own, changes)), "policy.name": kind };
    this.run = prepare(input, settings, contender.makePolicy?.());
    const keys = Object.entries(withSettings(input.scenario, settings).policy);
    const chosen = keys.filter(([key]) => this.run.setup.chosen.includes(key));
    this.label = [name, ...chosen.map((pair) => pair.join("=")).sort()].join(":");
  }

  /** The same policy with one key changed. */
  with(key: string, value: number): Entry {
    return new Entry(this.input, this.shared, this.contender, { [`policy.${key}`]: value });
  }

  async play(pacing: Pacing): Promise<Trial> {
    const events = simulateRun(this.run, pacing);
    const tally = await lastValueFrom(events.pipe(foldRun((setup) => new Tally(setup))));
    return { label: this.label, summary: tally.summary(), tail: tailOf(tally) };
  }
}

const isShare = (key: string): boolean => key === "policy.epsilon" || key === "policy.budget";

/** Both, with `above` winning. Epsilon and budget are one setting in two forms. */
function overlay(below: Settings, above: Settings): Settings {
  const setsShare = Object.keys(above).some(isShare);
  const kept = Object.entries(below).filter(([key]) => !(setsShare && isShare(key)));
  return { ...Object.fromEntries(kept), ...above };
}

/** A key meant for all the policies passes over those that have no use for it. */
function applicable(shared: Settings, policy: string): Settings {
  const known = ["b", "least-work"].flatMap((name) => keysOf(name));
  const unused = known.filter((key) => !keysOf(policy).includes(key)).map((key) => `policy.${key}`);
  return Object.fromEntries(Object.entries(shared).filter(([key]) => !unused.includes(key)));
}
