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

/** Makes each heading of a report's table a button that sorts its rows. A column's figures must share one unit. */
export function makeSortable(table: HTMLTableElement): void {
  const headings = [...table.querySelectorAll<HTMLTableCellElement>("th[scope=col]")];
  const body = table.tBodies[0]!;
  const rows = [...body.rows];
  for (const heading of headings) {
    const button = Object.assign(document.createElement("button"), { type: "button", tabIndex: -1 });
    button.append(...heading.childNodes);
    heading.append(button);
    button.onclick = () => {
      const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      const cell = (row: HTMLTableRowElement): HTMLElement => row.cells[heading.cellIndex]!;
      body.append(...rows.toSorted((a, b) => compareCells(cell(a), cell(b), direction)));
    };
  }
}
