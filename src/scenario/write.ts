import { Document, isSeq, visit } from "yaml";
import { printable } from "../base/printable.ts";

/** Writes a scenario in the style of the shipped ones, with opening comments and a line for each job or rule. */
export function scenarioYaml(scenario: object, comments: readonly string[]): string {
  const document = new Document(scenario, { aliasDuplicateObjects: false });
  visit(document, {
    Map(key, map) {
      map.flow = typeof key === "number" || map.has("name");
    },
    Pair(_, { key, value }) {
      if (String(key) === "holds" && isSeq(value)) value.flow = true;
    },
    Scalar(_, scalar) {
      if (typeof scalar.value === "string" && printable(scalar.value) !== scalar.value)
        scalar.type = "QUOTE_DOUBLE";
    },
  });
  // Text that `printable` escapes is in double quotes, where YAML reads the escapes back as the original characters.
  const body = document.toString({ lineWidth: 0, doubleQuotedAsJSON: true }).replace(/[^\n]+/g, printable);
  return `${comments.map((comment) => `${`# ${comment}`.trimEnd()}\n`).join("")}${body}`;
}
