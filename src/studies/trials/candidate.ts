import { type OwnPolicy, ownNameOf } from "../../../machines/dispatchers/custom/own-policy.ts";
import { InputError } from "../../base/errors.ts";
import { rulesFor } from "../../scenario/models/rules-for.ts";
import { chosenKeys } from "../../scenario/policy.ts";
import { type Input, prepare } from "../../scenario/prepare.ts";
import type { Run } from "../../scenario/run.ts";
import { policySettings, type Settings, withSettings } from "../../scenario/settings.ts";
import { isRequestLog, recordedService } from "../../workload/requests/recorded-service.ts";

/** A policy as it is written, `b:serve=densest`, with its code if it is one's own. */
export interface PolicySpec {
  readonly spec: string;
  readonly makePolicy?: () => OwnPolicy;
}

/** The keys written with a policy, and the name that a scenario knows it by. */
export function settingsOf({ spec, makePolicy }: PolicySpec): ReturnType<typeof policySettings> {
  return { ...policySettings(spec), ...(makePolicy && { "policy.name": ownNameOf(makePolicy()) }) };
}

/** One policy on a study's input. */
export class Candidate {
  private prepared: Run | undefined;

  /** `settings` are all that the run has, the policy's included. */
  constructor(
    readonly input: Input,
    private readonly policySpec: PolicySpec,
    readonly settings: Settings,
  ) {}

  get isOwn(): boolean {
    return this.policySpec.makePolicy !== undefined;
  }

  /** The run is checked and not yet simulated. A user's policy may keep state, so it is made afresh each time. */
  get run(): Run {
    this.prepared ??= prepare(this.input, this.settings, this.policySpec.makePolicy?.());
    return this.isOwn ? { ...this.prepared, custom: this.policySpec.makePolicy!() } : this.prepared;
  }

  get canRun(): boolean {
    try {
      return Boolean(this.run);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Whether nobody stated the cluster's size, so that it was worked out from the jobs. */
  get isSizeGuessed(): boolean {
    const { machines, groups, load } = withSettings(this.input.scenario, this.settings);
    const { trace } = this.input;
    const isInTrace = (trace?.batchCluster ?? trace?.cluster) && !trace?.isClusterImplied;
    if (machines ?? groups ?? load ?? isInTrace) return false;
    const countsServers = isRequestLog(trace) && rulesFor(this.run.setup.policy).countsNamedServers;
    return !(countsServers && recordedService(trace).machines);
  }

  /** The file that holds a policy of the user's own, or else the policy's name. */
  get policyName(): string {
    return String((this.isOwn ? policySettings(this.policySpec.spec) : this.settings)["policy.name"]);
  }

  /** The policy with every key that is set for it, as `--policy` takes it. */
  get label(): string {
    const { "policy.name": name, ...written } = policySettings(this.policySpec.spec);
    const { policy } = withSettings(this.input.scenario, this.settings);
    const chosen = chosenKeys(policy);
    const keys = Object.entries(policy).filter(([key]) => chosen.includes(key) && key !== "parameters");
    const parameters = Object.entries(policy.parameters ?? {});
    // A key that was taken away must stay so, or run would inherit it from the scenario.
    const removed = Object.entries(written)
      .map(([key, value]) => [key.slice("policy.".length), value] as const)
      .filter(([key, value]) => !value && !chosen.includes(key) && key in this.input.scenario.policy);
    return [
      name,
      ...[...keys, ...parameters, ...removed].map(([key, value]) => `${key}=${value}`).sort(),
    ].join(":");
  }

  /** The same policy on another input. */
  on(input: Input, settings: Settings): Candidate {
    return new Candidate(input, this.policySpec, settings);
  }

  /** The same policy, with some settings changed. */
  with(changes: Settings): Candidate {
    return new Candidate(this.input, this.policySpec, { ...this.settings, ...changes });
  }
}
