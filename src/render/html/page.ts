import { type Content, Html, html } from "./html.ts";
import { PLOT_STYLE } from "./plot.ts";
import { TABLE_STYLE } from "./table-style.ts";

const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1b1f24; --faint: #505a66; --rule: #d8dee4;
  --tint: #eef5fb; --accent: #0072b2; }
@media screen and (prefers-color-scheme: dark) {
  :root { --paper: #14171c; --ink: #e6e9ed; --faint: #a6b0bc; --rule: #323a45; --tint: #1a2633; --accent: #56b4e9; }
}
body { margin: 0; background: var(--paper); color: var(--ink); font: 16px/1.5 system-ui, sans-serif;
  -webkit-text-size-adjust: 100%; }
main { margin: 0 auto; max-width: 66rem; padding: clamp(1.25rem, 4vw, 3rem) clamp(1rem, 4vw, 2rem) 4rem; }
h1 { font-size: clamp(1.4rem, 4vw, 1.9rem); line-height: 1.2; margin: 0 0 .4rem; }
h2 { font-size: 1.15rem; margin: 2.25rem 0 .25rem; }
h1, h2, p, li, code { overflow-wrap: anywhere; }
p, section > ul, main > ul { margin: .25rem 0 .6rem; max-width: 50rem; color: var(--faint); }
section > ul, main > ul { padding-left: 1.2rem; }
code { font: .9em ui-monospace, monospace; }
.verdict { margin: 1.25rem 0; padding: .7rem 1.1rem; border-left: 4px solid var(--accent); border-radius: 0 6px 6px 0;
  background: var(--tint); }
.verdict p { margin: .4rem 0; max-width: 56rem; color: var(--ink); }
.verdict p:first-child { font-size: 1.15rem; font-weight: 600; line-height: 1.4; }
.caveats { font-size: .93rem; }
.caveats h2 { font-size: 1rem; margin-top: 1.25rem; }
.caveats li { margin: .2rem 0; }
.table { margin: .75rem 0; }
table { border-collapse: collapse; font-size: .93rem; font-variant-numeric: tabular-nums; }
th, td { padding: .4rem clamp(.35rem, 1vw, .7rem); border-bottom: 1px solid var(--rule); text-align: left; }
tr > :first-child { padding-left: 0; }
th { color: var(--faint); font-weight: 600; vertical-align: bottom; }
.groups > * { padding-bottom: 0; border-bottom: 0; }
.groups th { color: var(--ink); }
.groups th::after { content: ""; display: block; margin-top: .2rem; border-top: 1px solid var(--faint); }
td { white-space: nowrap; }
.figure { text-align: right; }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 0 2.5rem; }
.plots > section { display: grid; grid-template-rows: subgrid; grid-row: span 3; }
@page { margin: 12mm; }
@media print {
  :root { color-scheme: light; font-size: 14px; }
  body { font-size: 13px; }
  main { padding: 0; }
  section:not(:has(.table ~ .plot)), .table, .plot { break-inside: avoid; }
  h2 { break-after: avoid; }
  .plots { grid-template-columns: 1fr 1fr; gap: 0 1rem; }
  details::details-content { content-visibility: visible; }
}
`;

/** A whole report. It runs no script and asks for nothing. Plots in a `<div class="plots">` sit side by side. */
export function page(title: string, body: Content): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Html(STYLE + TABLE_STYLE + PLOT_STYLE)}</style>
</head>
<body><main>
<h1>${title}</h1>
${body}
</main></body>
</html>
`.markup;
}
