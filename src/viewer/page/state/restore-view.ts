import { batch } from "@preact/signals";
import { serversOf } from "../../../../machines/setup.ts";
import type { Span } from "../../model/recording.ts";
import { viewOf } from "../views/registry.ts";
import type { OpenRun } from "./open-run.ts";
import type { ViewState } from "./view-state.ts";

export function viewStateOf({
  player,
  ruler,
  recording: { jobs },
  times,
  range,
  job,
  machine,
  tour,
}: OpenRun): ViewState {
  const { seq, tick } = player.cursor.value;
  const { from, to } = times.shown.value;
  const clock = (at: number): string => String(ruler.timeAt(at));
  const id = job.value === undefined ? undefined : jobs.id[job.value]!;
  const nth = id === undefined ? 0 : jobs.named(id).indexOf(job.value!);
  return {
    seq: String(seq),
    t: clock(tick),
    machine: String(machine.value),
    job: id,
    nth: nth > 0 ? String(nth + 1) : undefined,
    ...(!times.isWhole && { from: clock(Math.floor(from)), to: clock(Math.ceil(to)) }),
    ...(range.value && { in: clock(range.value.from), out: clock(range.value.to) }),
    tour: tour.value?.toString(),
  };
}

/** A missing or invalid value keeps its default. The cursor's default is the peak of congestion. */
export function restoreViewState(run: OpenRun, viewState: ViewState): void {
  const { player, ruler, recording, times } = run;
  const numberAt = (key: keyof ViewState): number | undefined =>
    viewState[key] && Number.isFinite(Number(viewState[key])) ? Number(viewState[key]) : undefined;
  const tickAt = (key: keyof ViewState): number | undefined => {
    const time = numberAt(key);
    return time === undefined ? undefined : ruler.tickAt(time);
  };
  const spanAt = (first: keyof ViewState, last: keyof ViewState): Span | undefined => {
    const [from, to] = [tickAt(first), tickAt(last)];
    return from !== undefined && to !== undefined && from < to ? { from, to } : undefined;
  };
  const [seq, machine = -1, nth = 1, step] = (["seq", "machine", "nth", "tour"] as const).map(numberAt);
  const view = spanAt("from", "to") ?? times.whole;

  batch(() => {
    if (seq !== undefined) player.seek(seq, tickAt("t"));
    else player.seekTime(tickAt("t") ?? recording.congestion.peakTick);
    run.selectJob(viewState.job === undefined ? undefined : recording.jobs.named(viewState.job)[nth - 1]);
    if (Number.isInteger(machine) && machine >= 0 && machine < serversOf(recording.setup).machines)
      run.machine.value = machine;
    run.range.value = spanAt("in", "out");
    run.tour.value = step !== undefined && run.tourSteps[step - 1] ? step : undefined;
  });
  times.show(view.from, view.to - view.from);
}

/** Where a run opens when the URL does not say. */
export function initialViewState(run: OpenRun): ViewState {
  const [first] = run.tourSteps;
  if (first) return { ...first.viewState, tour: "1" };
  return viewOf(run).initialViewState?.(run) ?? run.lesson?.viewState ?? {};
}
