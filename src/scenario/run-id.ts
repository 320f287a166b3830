import { customRandom } from "nanoid";
import type { Setup } from "../../machines/setup.ts";
import { seededRandom } from "../base/random.ts";
import { rulesFor } from "./models/rules-for.ts";

const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
const LENGTH = 12;

/** The id depends on the inputs alone, so that two runs of them write the same bytes. */
export function runId(inputs: Omit<Setup, "id">): string {
  const { readsDetails } = rulesFor(inputs.policy);
  const workload = readsDetails ? inputs.workload : { ...inputs.workload, details: undefined };
  const random = seededRandom(inputs.seed, JSON.stringify({ ...inputs, workload, batchCluster: undefined }));
  // Characters are drawn one at a time, since versions of nanoid differ in how many bytes they ask for and which they use.
  const character = (byte: number): string =>
    customRandom(ALPHABET, 1, (count) => new Uint8Array(count).fill(byte))();
  return Array.from({ length: LENGTH }, () => character(random() * 256))
    .reverse()
    .join("");
}
