import type { Diagnosis } from "../../studies/diagnose/diagnose.ts";
import { batchPlots, requestPlots } from "../html/diagnosis-plots.ts";
import { type Content, type Html, html } from "../html/html.ts";
import { opening, section } from "../html/outline.ts";
import { page } from "../html/page.ts";
import type { Outline } from "../outline.ts";
import { batchOutline } from "./outline.ts";
import { requestOutline } from "./requests.ts";

interface DiagnosisDocument {
  /** What the report's title says before the input's name. */
  readonly heading: string;
  readonly outline: Outline;
  /** The plots, by the title of the section that they illustrate. */
  readonly plots: () => Readonly<Record<string, Content>>;
}

/** `input` is how the commands that the document suggests name the input, with its trace flags. */
export function documentOf(diagnosis: Diagnosis, input = "FILE"): DiagnosisDocument {
  if (diagnosis.kind === "requests") {
    const outline = requestOutline(diagnosis, input);
    return { heading: "Where the time went in", outline, plots: () => requestPlots(diagnosis) };
  }
  return {
    heading: "Why jobs waited in",
    outline: batchOutline(diagnosis),
    plots: () => batchPlots(diagnosis),
  };
}

/** The report without its page, which the viewer shows too. */
export function diagnosisBody(diagnosis: Diagnosis, input?: string): Html {
  const { outline, plots } = documentOf(diagnosis, input);
  const plotFor = plots();
  return html`${opening(outline)}${outline.sections.map((one) => section(one, plotFor[one.title]))}`;
}

export function diagnosisReport(name: string, diagnosis: Diagnosis, input?: string): string {
  return page(`${documentOf(diagnosis).heading} ${name}`, diagnosisBody(diagnosis, input));
}
