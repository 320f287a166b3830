import * as z from "zod";
import { scenarioSchema } from "./schema.ts";

/** The scenario format for editors. Rules that relate two keys are checked only when a scenario is read. */
export function scenarioJsonSchema(): object {
  // Draft 7 is the newest that editors' YAML and JSON support reads in full.
  const { $schema, ...rules } = z.toJSONSchema(scenarioSchema, { io: "input", target: "draft-7" });
  return { $schema, title: "Flowshed scenario", ...rules };
}
