// How a table keeps all its columns in sight. `table` gives its width in characters, as `--characters` and as a class.

/** The rules that turn each row of some tables into a card. */
const cards = (tables: string): string => `
  ${tables}, ${tables} tbody { display: block; }
  ${tables} thead { display: none; }
  ${tables} tr { display: grid; grid-template-columns: repeat(3, 1fr); gap: .4rem .75rem; padding: .7rem 0;
    border-top: 1px solid color-mix(in srgb, currentColor 20%, transparent); }
  ${tables} td[class] { display: flex; flex-direction: column; justify-content: end; min-width: 0; padding: 0; border: 0;
    text-align: left; white-space: normal; }
  ${tables} td.label { grid-column: 1 / -1; font-weight: 600; overflow-wrap: anywhere; }
  ${tables} td.opens { grid-column-start: 1; }
  ${tables} td[class]:empty { display: none; }
  ${tables} td::before { content: attr(data-name); font-size: .8em; font-weight: 400; line-height: 1.25; opacity: .8;
    overflow-wrap: anywhere; }
`;

/** Paper cannot scroll, so there a table's type shrinks to fit. A character of the widest usual fonts takes 0.64 em. */
export const TABLE_STYLE = `
.table { container-type: inline-size; overflow-x: auto; }
.table th[scope="colgroup"] { text-align: center; }
.table .long { white-space: normal; overflow-wrap: anywhere; }
.table .wide .long { min-width: 12em; }
@media print {
  .table { overflow: visible; }
  .table table:not(.widest) { font-size: clamp(7.5px, 100cqw / var(--characters) / .64, 13px); }
  .table :is(th, td) { padding-inline: .45em; font-size: inherit; }
  .table .label { white-space: normal; }
  .table tr { break-inside: avoid; }
  ${cards(".table .widest")}
}
@container (max-width: 40rem) {${cards(".table .wide")}}
`;
