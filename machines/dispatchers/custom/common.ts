// What the interfaces for a user's code have in common. Every time here is in the scenario's time units.

/** The values that a policy of your own takes from its user, by name. */
export type PolicyParameters = Readonly<Record<string, number | string | boolean>>;

/** What any policy of your own says of itself. */
export interface OwnPolicyTraits {
  readonly name: string;
  /** The parameters that it takes, each with its default. A length such as `"200ms"` reaches it as a number. */
  readonly parameters?: PolicyParameters;
  /** Keeps each job's `queue` in a log that would otherwise leave it out, so that the run can be simulated again. */
  readonly logsQueues?: boolean;
}

/** What any policy of your own sees of a job. */
export interface OwnJob {
  readonly id: string;
  /** When this attempt arrived. */
  readonly release: number;
  readonly weight: number;
  readonly user: string | undefined;
  readonly queue: string | undefined;
  /** This is 1, unless the job is a client's retry. */
  readonly attempt: number;
}

/** What any policy of your own may ask of the run. */
export interface OwnContext<Job> {
  readonly now: number;
  /** The defaults, with the user's values in their place. */
  readonly parameters: PolicyParameters;
  /** Uniform on [0, 1), from the run's seed. Math.random would make the run impossible to repeat. */
  random(): number;
  /** Sets the policy's one timer to go off after this long, in place of any earlier setting. Infinity turns it off. */
  setTimer(delay: number): void;
  /** Rejects a job that is waiting. */
  drop(job: Job): void;
}
