import { InputError } from "../../base/errors.ts";
import { isLog } from "../../inputs/is-log.ts";
import { LAUNCH_ELEMENT, type Launch } from "../launch.ts";
import type { Source } from "./protocol.ts";

export const isPage = (head: Uint8Array): boolean =>
  /^\s*<(!doctype html|html|!--)/i.test(new TextDecoder().decode(head.subarray(0, 64)));

/** Whether a file is a log or a report, which need nothing more to be shown. */
export const isFinishedRun = (head: Uint8Array): boolean => isPage(head) || isLog(head);

/** The run that a report holds. Nothing in the file is run, and nothing that it names is fetched. */
export async function sourceInReport(report: Source): Promise<Source> {
  const text = await report.blob.text();
  const start = text.indexOf(LAUNCH_ELEMENT) + LAUNCH_ELEMENT.length;
  const { url, notices, expected } = inputIn(text.slice(start, text.indexOf("</script>", start))) ?? {};
  const isWhole = typeof url === "string" && url.startsWith("data:application/gzip;base64,");
  const blob =
    isWhole &&
    (await fetch(url).then(
      (response) => response.blob(),
      () => undefined,
    ));
  if (!blob) {
    throw new InputError(
      "This page holds no run. It may be cut short, or be the report of a comparison, a sweep or advice.",
      "Open it in the browser by itself. The viewer opens what flowshed run --html writes.",
      { file: report.name },
    );
  }
  return { ...report, blob, expected, notices: Array.isArray(notices) ? notices.map(String) : [] };
}

function inputIn(json: string): Launch["input"] {
  try {
    return JSON.parse(json).input;
  } catch {
    return undefined;
  }
}
