import { type Outline, phrasesOf, type Section, textOf } from "../outline.ts";
import { type Content, type Html, html, table } from "./html.ts";

/** How every report opens: what was simulated, the result, and what to bear in mind. */
export function opening({ subject, verdict, caveats }: Omit<Outline, "sections">): Html {
  const items = caveats.map((caveat) => html`<li>${caveat}</li>\n`);
  return html`<p class="subject">${subject}</p>
<div class="verdict">${verdict.map((sentence) => html`<p>${sentence}</p>\n`)}</div>
${caveats.length > 0 && html`<section class="caveats"><h2>Bear in mind</h2>\n<ul>${items}</ul></section>\n`}`;
}

/** With `rowTitles`, which holds a tooltip for each policy, the rows that describe a policy can be chosen. */
export function section(
  { title, text, table: figures, commands = [] }: Section,
  more?: Content,
  rowTitles?: readonly string[],
): Html {
  const choices =
    rowTitles && figures?.policies?.map((policy) => ({ value: policy, title: rowTitles[policy]! }));
  return html`<section><h2>${title}</h2>
${text.map((paragraph) => html`<p>${textOf(paragraph)}</p>\n`)}${figures && table(figures.head, figures.rows, figures.labels, choices)}${commands.map(({ purpose, command }) => html`<p>${purpose}<br><code>${command}</code></p>\n`)}${more}</section>\n`;
}

/** Draws the titles beside the text, as the terminal does. Each phrase is a span, so that CSS can keep it on one line. */
export function definitionList(sections: readonly Section[]): Html {
  const spans = (phrases: readonly string[]): Html[] =>
    phrases.map((phrase, i) => html`<span>${phrase}${i < phrases.length - 1 && ", "}</span>`);
  const rows = sections.map(
    ({ title, text }) =>
      html`<div><dt>${title}</dt><dd>${text.map((paragraph) => html`<p>${spans(phrasesOf(paragraph))}</p>`)}</dd></div>`,
  );
  return html`<dl>${rows}</dl>`;
}
