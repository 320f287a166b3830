import { Fingerprint } from "./fingerprint.ts";

/** It is made on demand, since few texts are cut. Firefox has had one only since version 125. */
let segmenter: Intl.Segmenter | undefined;

/** The start of a text, up to a length. It ends between two graphemes, unless the first alone is too long. */
export function leading(text: string, most: number): string {
  if (text.length <= most) return text;
  if (Intl.Segmenter) segmenter ??= new Intl.Segmenter("en");
  const boundary = segmenter?.segment(text.slice(0, most + 2)).containing(most)?.index;
  return text.slice(0, boundary || (text.codePointAt(most - 1)! > 0xffff ? most + 1 : most));
}

export const shortened = (text: string, most: number): string =>
  text.length > most ? `${leading(text, most)}…` : text;

const TAG_LENGTH = 8;

/** A name that has to be cut ends in a hash of the whole, so that it cannot be taken for another with the same start. */
export function shortName(name: string, most: number): string {
  if (name.length <= most) return name;
  return `${shortened(name, most - TAG_LENGTH - 2)}#${new Fingerprint().text(name).hex.slice(-TAG_LENGTH)}`;
}
