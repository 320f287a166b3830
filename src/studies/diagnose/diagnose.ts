import type { Input } from "../../scenario/prepare.ts";
import type { ValidScenario } from "../../scenario/schema.ts";
import { type Settings, withSettings } from "../../scenario/settings.ts";
import { isRequestLog } from "../../workload/requests/recorded-service.ts";
import { diagnoseBatch } from "./batch.ts";
import type { BatchDiagnosis } from "./diagnosis.ts";
import type { FitPacing } from "./fit.ts";
import type { RequestDiagnosis } from "./request-diagnosis.ts";
import { diagnoseRequests } from "./requests.ts";

/** What `flowshed diagnose --json` prints. `kind` tells the cases apart. */
export type Diagnosis = BatchDiagnosis | RequestDiagnosis;

export interface DiagnosisOptions extends FitPacing {
  /** What is known of the system that made the record, by dotted key, such as `machines` and `gpus`. */
  readonly settings?: Settings;
}

/** Says why the recorded work waited. The scenario is the model that was fitted to the record. */
export function diagnoseInput(
  input: Input,
  { settings = {}, pace }: DiagnosisOptions = {},
): Promise<{ diagnosis: Diagnosis; scenario: ValidScenario }> {
  const { trace } = input;
  // A diagnosis is of the record as it is, whatever demand is to be tried on it.
  const stated = { ...input, scenario: withSettings(input.scenario, { ...settings, demand: null }) };
  return isRequestLog(trace)
    ? diagnoseRequests({ ...stated, trace }, { pace })
    : diagnoseBatch(stated, { pace });
}
