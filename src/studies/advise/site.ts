import { modelOf } from "../../../machines/models.ts";
import { InputError } from "../../base/errors.ts";
import type { Input } from "../../scenario/prepare.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { type Examination, examine } from "../diagnose/examination.ts";
import { fitTo, isStated, type RecordedCluster } from "../diagnose/fit.ts";
import type { Candidate } from "../trials/candidate.ts";
import type { JobSet } from "../trials/same-jobs.ts";
import { Baseline, type Study } from "./baseline.ts";
import { isResized } from "./record.ts";

/** A batch cluster's record, read as `--fit` reads it. */
export interface RecordedSite {
  readonly input: Input;
  readonly examination: Examination;
  /** What the user said of the cluster that made it. */
  readonly cluster: RecordedCluster;
}

const among = (settings: Settings, wanted: boolean): Settings =>
  Object.fromEntries(Object.entries(settings).filter(([key]) => isStated(key) === wanted));

/** Nothing, if the cluster is not one pool of processors whose starts are recorded. */
export function recordedSiteOf(reference: Candidate): RecordedSite | undefined {
  const { input, settings, run } = reference;
  if (modelOf(run.setup.policy) !== "batch" || run.setup.groups.length > 1) return undefined;

  function examined(cluster: RecordedCluster): RecordedSite {
    const scenario = withSettings(input.scenario, { ...among(settings, true), ...cluster, demand: null });
    return { input: { ...input, scenario }, examination: examine({ ...input, scenario }), cluster };
  }

  const { machines, gpus } = settings as RecordedCluster;
  try {
    const site = examined({ machines: isResized(reference) ? undefined : machines, gpus: gpus ?? undefined });
    // Fewer GPUs than the record has in use are a change to try.
    const isFewer = gpus !== undefined && gpus < site.examination.peaks.cluster.gpus;
    return isFewer ? examined({ ...site.cluster, gpus: undefined }) : site;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The reference with the counts that nobody stated and the record shows, so that both models are of one cluster. */
export function withRecordedCounts(reference: Candidate, { examination }: RecordedSite): Candidate {
  const { processors, gpus } = examination.availability;
  const { setup } = reference.run;
  const counts = {
    ...(reference.isSizeGuessed && processors !== setup.machines && { machines: processors }),
    ...(setup.gpus === undefined && gpus > 0 && { gpus }),
  };
  if (Object.keys(counts).length === 0) return reference;
  const counted = reference.with(counts);
  return counted.canRun ? counted : reference;
}

/** Nothing, if the reference policy cannot run under site rules. Its own run is measured over `over`. */
export async function fittedBaseline(
  study: Study,
  site: RecordedSite,
  over: readonly JobSet[],
): Promise<Baseline | undefined> {
  const { reference, runner, countRun } = study;
  if (!reference.with({ "site.holds": [] }).canRun) return undefined;
  let counted = 0;
  const { fitted } = await fitTo(site.input, site.examination, {
    pace(done) {
      for (; counted < done; counted++) countRun();
      return runner.pause();
    },
  });
  const { machines = "", gpus } = site.cluster;
  const cluster = [machines, gpus === undefined ? "" : `gpus=${gpus}`].filter(Boolean).join(":");
  const scenario = { ...fitted.scenario, demand: reference.input.scenario.demand };
  const candidate = reference.on({ ...fitted, scenario }, among(reference.settings, false));
  const baseline = new Baseline(study, "fitted", candidate, [cluster ? `--fit=${cluster}` : "--fit"]);
  await baseline.trial({}, over);
  return baseline;
}
