import { printable } from "./printable.ts";

/** A CSV field. Text that a spreadsheet would run as a formula gets the apostrophe that keeps it text. */
export function csvField(value: string | number | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  const isFormula = /^\s*[=+\-@]/.test(value) && !/^-\d+(\.\d+)?$/.test(value);
  const text = printable(isFormula ? `'${value}` : value);
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow(values: readonly (string | number | null | undefined)[]): string {
  return `${values.map(csvField).join(",")}\n`;
}
