import type { JSX } from "preact";
import type { BuiltInName } from "../../../../machines/policies.ts";
import type { Setup } from "../../../../machines/setup.ts";
import type { Indexing, Recording } from "../../model/recording.ts";
import type { JobColumn } from "../panels/job-columns.ts";
import type { OpenRun } from "../state/open-run.ts";
import type { Pair } from "../state/pair.ts";
import type { ViewState } from "../state/view-state.ts";
import type { GanttRenderer } from "../timeline/gantt-renderer.ts";
import type { Graph } from "../timeline/graphs.ts";
import type { Shade } from "../timeline/shades.ts";

export interface PanelProps {
  /** The run that is shown, which is one of `pair` if there is a pair. */
  readonly run: OpenRun;
  readonly pair?: Pair;
}

export type Panel = (props: PanelProps) => JSX.Element | null;

/** What a model, or a feature that a run uses, puts on the page. */
export interface Contribution {
  /** These stand under the Gantt chart. Two runs share a graph if both list the same object. */
  readonly graphs: readonly Graph[];
  /** These lie over the Gantt chart, and over any graph that counts machines. */
  readonly shades?: readonly Shade[];
  /** These stand in a column beside the timeline. */
  readonly sidePanels: readonly Panel[];
  /** These stand under the timeline, beside the list of events. */
  readonly lowerPanels: readonly Panel[];
  readonly columns: readonly JobColumn[];
}

export interface Feature extends Partial<Contribution> {
  isUsedBy(setup: Setup): boolean;
}

/** Everything on the page that depends on the model of the cluster. */
export interface RunView extends Contribution, Omit<Indexing, "metrics"> {
  readonly gantt: GanttRenderer;
  /** These have the whole width, under the results. Each works something out when it is asked to. */
  readonly studyPanels?: readonly Panel[];
  /** What the panel that compares policies offers. */
  readonly comparison: {
    /** Whether a policy of this name runs under the model. */
    suits(name: BuiltInName): boolean;
    /** The other orders of serving to offer, each with what it does. */
    readonly orders?: Readonly<Record<string, string>>;
    /** The policies that are ticked at first. */
    readonly usual: readonly string[];
    /** The policy to put a shedder on, when the run's own policy cannot take one. A service has no shedders. */
    readonly shedderBase?: string;
    /** The placeholder of the field for other policies. */
    readonly example: string;
  };
  describeSize(run: OpenRun, job: number): string;
  /** The filter that finds a machine's events. If `jobs` is given, only theirs are wanted. */
  eventsOn(
    recording: Recording,
    machine: number,
    jobs?: readonly number[],
  ): { machine: number } | { jobs: Set<number> };
  /** A moment to mark across all the tracks. */
  marker?(run: OpenRun): { readonly tick: number; readonly label: string } | undefined;
  /** Where to open a run that is better not shown whole. */
  initialViewState?(run: OpenRun): ViewState | undefined;
}
