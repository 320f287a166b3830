import { execFileSync } from "node:child_process";
import type { Page } from "playwright-core";
import { expect, type TestContext } from "vitest";
import { needPdftotext } from "./needs.ts";

const unspaced = (text: string) => text.normalize("NFKC").replace(/\s/g, "");

/** Checks that every row of every table is whole in a PDF of each size, and returns the text without its spaces. */
export async function expectColumnsOnPaper(context: TestContext, page: Page) {
  const pdftotext = needPdftotext(context);
  // A row that has become a card has each column's name before its cell.
  const rows = await page.$$eval("tbody tr", (rows: HTMLTableRowElement[]) =>
    rows.map(({ cells }) => [
      [...cells].map((cell) => cell.textContent).join(""),
      [...cells].map((cell) => cell.textContent && cell.dataset.name + cell.textContent).join(""),
    ]),
  );
  expect(rows.length).toBeGreaterThan(0);
  let text = "";
  for (const format of ["A4", "Letter"]) {
    const input = await page.pdf({ format });
    text = unspaced(execFileSync(pdftotext, ["-raw", "-", "-"], { input, encoding: "utf8" }));
    const lost = rows.filter((forms) => !forms.some((form) => text.includes(unspaced(form))));
    expect(lost, format).toEqual([]);
  }
  return text;
}
