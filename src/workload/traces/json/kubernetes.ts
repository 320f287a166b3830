interface Container {
  readonly resources?: Partial<Record<"requests" | "limits", Record<string, unknown>>>;
}

/** The parts of a batch/v1 Job that are read here. A file may hold anything in their place. */
interface Job {
  readonly metadata?: { readonly creationTimestamp?: string };
  readonly spec?: {
    readonly parallelism?: number;
    readonly completions?: number;
    readonly template?: { readonly spec?: { readonly containers?: readonly (Container | null)[] } };
  };
  readonly status?: {
    readonly completionTime?: string;
    readonly conditions?: readonly (Record<string, string> | null)[];
  };
}

const listOf = <Item>(list: readonly Item[] | undefined): readonly Item[] =>
  Array.isArray(list) ? list : [];

/**
 * Adds to a Kubernetes job what it states only within lists: the `cpus` and `gpus` of all its pods, and when it
 * failed. Any other record is returned as it is.
 */
export function withKubernetesTotals(record: object): object {
  const { metadata, spec, status }: Job = record;
  if (!metadata?.creationTimestamp || !spec) return record;

  const pods = Math.max(1, Math.min(spec.parallelism ?? 1, spec.completions ?? Number.POSITIVE_INFINITY));
  // A limit without a request is also the request.
  const requests = listOf(spec.template?.spec?.containers).flatMap((container) =>
    Object.entries({ ...container?.resources?.limits, ...container?.resources?.requests }),
  );
  function total(resource: RegExp): number | undefined {
    const amounts = requests.filter(([name]) => resource.test(name));
    const sum = amounts.reduce((millis, [, amount]) => millis + thousandths(String(amount)), 0);
    return amounts.length > 0 ? (pods * sum) / 1000 : undefined;
  }

  // Only a job that succeeds gets a completion time.
  const failure = listOf(status?.conditions).find((one) => one?.type === "Failed" && one.status === "True");
  const completionTime = status?.completionTime ?? failure?.lastTransitionTime;
  return {
    cpus: total(/^cpu$/) ?? pods,
    gpus: total(/\/gpu$/),
    ...record,
    status: { ...status, completionTime },
  };
}

/** A quantity such as `2`, `0.5` or `500m`, in whole thousandths so that sums are exact. */
function thousandths(quantity: string): number {
  return quantity.endsWith("m") ? Number(quantity.slice(0, -1)) : Math.round(Number(quantity) * 1000);
}
