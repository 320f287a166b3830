import { EVENT_FIELDS, type EventField, type LineType } from "../event-fields.ts";

/** A fixed piece of a line, such as `,"job":`. Its ASCII bytes are packed so that several are handled at once. */
export interface Token {
  /** Its index in TOKENS. */
  readonly id: number;
  readonly length: number;
  /** The decoder compares four bytes at a time. The last four overlap those before, so that they end with the text. */
  readonly int32s: Int32Array;
  /**
   * The encoder copies eight bytes at a time, and always at least sixteen. JavaScript may change the bits of a NaN
   * that it copies, but every NaN has a byte above 127, so ASCII text is safe.
   */
  readonly float64s: Float64Array;
}

export const TOKENS: Token[] = [];

function defineToken(text: string): Token {
  const { length } = text;
  const view = new DataView(new TextEncoder().encode(text.padEnd(length + 16)).buffer);
  const int32s = new Int32Array(length < 4 ? 0 : Math.ceil(length / 4)).map((_, i) =>
    view.getInt32(Math.min(4 * i, length - 4), true),
  );
  const float64s = new Float64Array(view.byteLength >> 3).map((_, i) => view.getFloat64(8 * i, true));
  const token = { id: TOKENS.length, length, int32s, float64s };
  TOKENS.push(token);
  return token;
}

export const SEQ = defineToken('{"seq":');
export const TIME = defineToken(',"time":');
export const SEAL = defineToken(',"seal":');
export const LINE_END = defineToken("}\n");
export const LIST_START = defineToken("[");
export const COMMA = defineToken(",");
export const LIST_END = defineToken("]");
export const EMPTY = defineToken("");

/** The tokens of the line of one type of event. */
interface LineTemplate {
  readonly type: LineType;
  readonly tag: Token;
  readonly fields: readonly { readonly field: EventField; readonly key: Token }[];
}

export const LINE_TEMPLATES: readonly LineTemplate[] = [...EVENT_FIELDS].map(([type, fields]) => ({
  type,
  tag: defineToken(`,"type":"${type}"`),
  fields: fields.map((field) => ({ field, key: defineToken(`,"${field.name}":`) })),
}));
