import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../io/shipped.ts";
import { type Html, html } from "../render/html/html.ts";
import { PLOT_STYLE } from "../render/html/plot.ts";
import { TABLE_STYLE } from "../render/html/table-style.ts";
import { LAUNCH_ELEMENT, type Launch, type LaunchInput } from "./launch.ts";
import { shippedMenu } from "./shipped.ts";

/** The whole viewer as one document, set to open these inputs. */
export function pageHtml(input?: LaunchInput, second?: LaunchInput): string {
  const opening = html`<noscript><p>This page needs JavaScript.</p></noscript>`;
  return filled("index.html", { scenarios: shippedMenu(true), input, second }, opening);
}

/** A report is the viewer without the decoders of rarer formats, and with the run's result as static HTML. */
export function reportHtml(input: LaunchInput, result: Html): string {
  return filled("report.html", { scenarios: shippedMenu(false), input }, result).replace(
    "<title>",
    () => html`<title>${input.name} · `.markup,
  );
}

function filled(file: string, launch: Launch, opening: Html): string {
  // Every "<" is escaped, so that a user's text cannot close the script element that holds the JSON.
  const json = JSON.stringify(launch).replaceAll("<", "\\u003c");
  return readFileSync(join(PACKAGE_ROOT, "dist/viewer", file), "utf8")
    .replace("</style>", () => `${TABLE_STYLE}${PLOT_STYLE}</style>`)
    .replace(
      "<!--launch-->",
      () => `<main id="opening">${opening}</main>\n${LAUNCH_ELEMENT}${json}</script>`,
    );
}
