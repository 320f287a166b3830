/** The versions of the log's format that this release reads and writes, oldest first. */
export const LOG_VERSIONS = [1, 2, 3] as const;

export type LogVersion = (typeof LOG_VERSIONS)[number];

/**
 * The first version that can hold something, or a table that gives it for each of that thing's keys or values.
 * A table counts only the keys that are used, so an object that matters even when it is empty takes a plain version.
 */
export type Since = LogVersion | { readonly [keyOrValue: string]: Since };

type KeyOfAny<Union> = Union extends unknown ? keyof Union : never;

type ValueAt<Union, Key> = Union extends unknown ? NonNullable<Union[Key & keyof Union]> : never;

/** A key that takes one of a few words needs a version for each word. */
type SinceFor<Value> = string extends Value
  ? LogVersion
  : [Value] extends [string]
    ? Readonly<Record<Value, LogVersion>>
    : Since;

/** A row for every key of a type, or of any member of a union, so that a new key fails to compile until it has a version. */
export type SinceByKey<Of> = { readonly [Key in KeyOfAny<Of>]: SinceFor<ValueAt<Of, Key>> };
