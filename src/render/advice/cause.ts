import { isService } from "../../../machines/setup.ts";
import { formatShare } from "../../base/format.ts";
import type { Advice, Cause } from "../../studies/advise/advice.ts";
import { failedShareOf, latencyOf } from "../../studies/advise/pairing.ts";
import { requestOutline } from "../diagnosis/requests.ts";
import { verdictOn } from "../diagnosis/verdict.ts";
import { timeFormat } from "./words.ts";

/** The diagnosis's own opening, without its suggestions, since the levers take their place. */
export function causeInWords(cause: Cause): string {
  if (cause.kind === "requests")
    return requestOutline({ ...cause, oneMoreServer: null }, "").verdict.join(" ");
  return verdictOn(cause).slice(0, 2).join(" ");
}

/** Without a record to diagnose, only the model can say what happens today. */
export function todayInWords(advice: Advice): string {
  const { unshed } = advice;
  const { wait, flow, offeredLoad, requests, utilisation } = unshed;
  const time = timeFormat(advice);
  const load = `at an offered load of ${formatShare(offeredLoad)}`;
  if (!isService(unshed.policy))
    return `In the model, jobs wait ${time(wait.mean)} on average, with the cluster ${formatShare(utilisation)} busy.`;
  const p99 = time(latencyOf(unshed).p99);
  const failed = failedShareOf(unshed);
  if (failed === 0)
    return `In the model, ${formatShare(wait.mean / (flow.mean || 1))} of the latency is queueing, ${load}. The p99 latency is ${p99}.`;
  const waste = requests?.wastedShare
    ? `, and ${formatShare(requests.wastedShare)} of the work is done for clients that have gone`
    : "";
  const retries = requests && requests.attempts > requests.count ? ", retries included" : "";
  return `In the model, ${formatShare(failed)} of the requests fail, ${load}${retries}${waste}.`;
}
