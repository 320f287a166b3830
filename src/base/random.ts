import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { Fingerprint } from "./fingerprint.ts";

/** Uniform on [0, 1). */
export type Random = () => number;

/**
 * Each purpose has a stream of its own, so that drawing more of one thing changes nothing else.
 * The whole state is hashed, since pure-rand's first draws are alike for small seeds.
 */
export function seededRandom(seed: number, purpose: string): Random {
  const hash = new Fingerprint().number(seed).text(purpose);
  const generator = xoroshiro128plusFromState([1, 2, 3, 4].map((word) => hash.word(word).word(0).int32));
  return () => uniformFloat64(generator);
}

export function exponential(random: Random, mean: number): number {
  return -mean * Math.log(1 - random());
}
