import type { ClusterShape } from "../../../../machines/setup.ts";
import type { TraceBuilder } from "../trace-builder.ts";
import type { StatedSizes } from "../types.ts";

/** Matches a header comment of the form `; Label: value`. */
const COMMENT = /^[ \t]*;[; \t]*(\w+)[ \t]*:[ \t]*(\S.*)$/gm;

/** The comments that open an SWF file. */
export class SwfHeader {
  /** Each comment's value, by its label in lower case. */
  private readonly values = new Map<string, string>();
  /** The name in `; Queue: 1 batch`, by its number. */
  readonly queues = new Map<string, string>();
  readonly partitions = new Map<string, string>();

  constructor(head: string) {
    for (const [, label, value] of head.matchAll(COMMENT)) {
      const key = label!.toLowerCase();
      const [, number, name] = /^(\d+)(.*)/.exec(value!) ?? [];
      const names = key === "queue" ? this.queues : key === "partition" ? this.partitions : undefined;
      if (names && number) names.set(number, name!.trim());
      else if (!this.values.has(key) && (number || key === "preemption")) this.values.set(key, value!);
    }
  }

  /** Whether a job may run in several parts, with a line for each. */
  get hasParts(): boolean {
    return /^(yes|double)/i.test(this.values.get("preemption") ?? "");
  }

  /** When the clock read 0, in seconds since 1970. */
  get clockStart(): number | undefined {
    return Number.parseInt(this.values.get("unixstarttime") ?? "", 10) || undefined;
  }

  /** `used` holds the partitions that jobs name, if those become groups. */
  sizes(used: ReadonlySet<string>, builder: TraceBuilder): StatedSizes {
    const [nodes, processors] = ["maxnodes", "maxprocs"].map((key) => this.size(key, used, builder));
    // While --wide ignores widths, a machine is a node. Once each processor's work counts, a machine is a processor.
    const countsNodes = (builder.options.wide ?? "ignore") === "ignore";
    if (!countsNodes && nodes && processors && JSON.stringify(nodes) !== JSON.stringify(processors))
      builder.useOption("wide");
    return { machines: (countsNodes ? nodes : processors) ?? nodes ?? processors, processors };
  }

  /** `12 (4 8)` is twelve in all, in partitions of four and eight. */
  private size(key: string, used: ReadonlySet<string>, builder: TraceBuilder): StatedSizes["machines"] {
    const [, total, list] = /^(\d+)\s*(?:\(([\d\s,+]+)\))?/.exec(this.values.get(key) ?? "") ?? [];
    if (!(Number(total) > 0)) return undefined;
    const counts = list?.match(/\d+/g)?.map(Number);
    if (!counts || used.size === 0) return Number(total);

    const first = used.has("0") || this.partitions.has("0") ? 0 : 1;
    const numbers =
      this.partitions.size === counts.length
        ? [...this.partitions.keys()]
        : counts.map((_, i) => `${first + i}`);
    const cluster = this.grouped(numbers, counts, builder);
    if (
      cluster.machines <= Number(total) &&
      [...used].every((number) => counts[numbers.indexOf(number)]! > 0)
    )
      return cluster;
    builder.notice(
      `The header's partition sizes (${counts.join(" ")}) do not fit its total or the jobs, and were not used.`,
    );
    return Number(total);
  }

  /** `--groups` may make one group of several partitions. */
  private grouped(
    numbers: readonly string[],
    counts: readonly number[],
    builder: TraceBuilder,
  ): ClusterShape {
    const sizes = new Map<string, number>();
    for (const [i, number] of numbers.entries()) {
      const name = builder.groupFor(number, this.partitions.get(number)).names[0]!;
      if (counts[i]! > 0) sizes.set(name, (sizes.get(name) ?? 0) + counts[i]!);
    }
    return {
      machines: counts.reduce((sum, count) => sum + count, 0),
      groups: [...sizes].map(([name, count]) => ({ name, count, speed: 1 })),
    };
  }
}
