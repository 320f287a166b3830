import { customRandom } from "nanoid";
import { isBatch, type Setup } from "../../machines/setup.ts";
import { seededRandom } from "../base/random.ts";

const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
const LENGTH = 12;

/** Equal for equal inputs, so that two runs write the same bytes. */
export function runId(inputs: Omit<Setup, "id">): string {
  // Only batch policies read the jobs' details, so any other run has the id that it would have without them.
  const workload = isBatch(inputs.policy) ? inputs.workload : { ...inputs.workload, details: undefined };
  const random = seededRandom(inputs.seed, JSON.stringify({ ...inputs, workload, batchCluster: undefined }));
  // One character at a time, since versions of nanoid differ in how many bytes they ask for and which they use.
  const character = (byte: number): string =>
    customRandom(ALPHABET, 1, (count) => new Uint8Array(count).fill(byte))();
  return Array.from({ length: LENGTH }, () => character(random() * 256))
    .reverse()
    .join("");
}
