import { diagnosisBody } from "../../render/diagnosis/document.ts";
import type { Input } from "../../scenario/prepare.ts";
import type { Settings } from "../../scenario/settings.ts";
import { diagnoseInput } from "../../studies/diagnose/diagnose.ts";
import { checkPageLimit } from "../limits.ts";
import type { WorkerMessage, WorkerResult } from "./protocol.ts";

/** The report is drawn here too, so that the page itself carries none of the diagnosis's code. */
export async function diagnose(
  input: Input,
  settings: Settings,
  post: (message: WorkerMessage) => void,
): Promise<WorkerResult> {
  checkPageLimit("jobs", input.trace?.demand.jobs ?? 0);
  const { diagnosis } = await diagnoseInput(input, {
    settings,
    pace: (done, expected) =>
      void post({ type: "progress", doing: "Fitting a model", share: done / expected }),
  });
  return { notices: [], diagnosis: diagnosisBody(diagnosis).markup };
}
