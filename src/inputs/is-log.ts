import { decoderFor, markedEncoding } from "../io/encoding.ts";

export const openingText = (head: Uint8Array): string =>
  decoderFor(markedEncoding(head) ?? "utf-8")(head.subarray(0, 2 ** 16)).trimStart();

/** This stands apart from `recognise`, so that the page can ask it without carrying the schemas and the readers. */
export const isLog = (head: Uint8Array): boolean =>
  /^\{\s*"format"\s*:\s*"flowshed-log"/.test(openingText(head));
