const DIRECTIONS = ["ascending", "descending"] as const;

/** The number that a cell starts with, as in `≈1,250 s`, `<0.01%` or `56 of 20,100`. */
function figureIn({ textContent }: HTMLElement): number {
  return Number.parseFloat(textContent.replace(/^[≈<>]|,/g, "").replace("∞", "Infinity"));
}

/** Cells without a figure come last either way. */
function compareCells(a: HTMLElement, b: HTMLElement, direction: number): number {
  if (!a.matches(".figure"))
    return direction * a.textContent.localeCompare(b.textContent, "en", { numeric: true });
  const [x, y] = [figureIn(a), figureIn(b)];
  return Number(Number.isNaN(x)) - Number(Number.isNaN(y)) || direction * (x - y) || 0;
}

/**
 * Makes each heading of a report's table a button that sorts its rows. On a phone the rows are cards without headings,
 * so a menu does the same. A column's figures must share one unit.
 */
export function makeSortable(table: HTMLTableElement): void {
  const headings = [...table.querySelectorAll<HTMLTableCellElement>("th[scope=col]")];
  const body = table.tBodies[0]!;
  const rows = [...body.rows];
  const menu = Object.assign(document.createElement("select"), { className: "sort-by" });
  const orders = headings.flatMap((heading) => DIRECTIONS.map((direction) => ({ heading, direction })));

  function sort(order: number): void {
    for (const heading of headings) heading.removeAttribute("aria-sort");
    menu.selectedIndex = order + 1;
    const { heading, direction } = orders[order]!;
    heading.setAttribute("aria-sort", direction);
    const cell = (row: HTMLTableRowElement): HTMLElement => row.cells[heading.cellIndex]!;
    body.append(
      ...rows.toSorted((a, b) => compareCells(cell(a), cell(b), direction === "ascending" ? 1 : -1)),
    );
  }

  for (const [i, heading] of headings.entries()) {
    const button = Object.assign(document.createElement("button"), { type: "button", tabIndex: -1 });
    button.append(...heading.childNodes);
    heading.append(button);
    button.onclick = () => sort(2 * i + Number(heading.getAttribute("aria-sort") === "ascending"));
  }

  menu.setAttribute("aria-label", "Sort by");
  menu.add(Object.assign(new Option(), { label: "Sort by…", selected: true, disabled: true }));
  for (const { heading, direction } of orders)
    menu.add(
      Object.assign(new Option(), {
        label: `${rows[0]?.cells[heading.cellIndex]?.dataset.name}, ${direction}`,
      }),
    );
  menu.onchange = () => sort(menu.selectedIndex - 1);
  // The report around it would take the arrow keys to move the focus.
  menu.onkeydown = (event) => event.stopPropagation();
  if (table.matches(".wide")) table.before(menu);
}
