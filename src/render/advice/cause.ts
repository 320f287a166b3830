import type { Cause } from "../../studies/advise/advice.ts";
import { requestOutline } from "../diagnosis/requests.ts";
import { verdictOn } from "../diagnosis/verdict.ts";

/** The diagnosis's own opening, without its suggestions, since the levers take their place. */
export function causeInWords(cause: Cause): string {
  if (cause.kind === "requests")
    return requestOutline({ ...cause, oneMoreServer: null }, "").verdict.join(" ");
  return verdictOn(cause).slice(0, 2).join(" ");
}
