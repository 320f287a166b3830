import { viewOf } from "../source.ts";

// The directory is read here because fflate exposes neither a file's checksum nor its offset. Without those, a file
// could only be unpacked all at once and unchecked.

const [END, END_64_LOCATOR, ENTRY] = [0x06054b50, 0x07064b50, 0x02014b50];
/** This value means that the true number is too large for 32 bits, and is in the entry's Zip64 field. */
const SEE_ZIP_64 = 0xffffffff;

export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly isEncrypted: boolean;
  readonly checksum: number;
  /** The size of the file once it is unpacked. */
  readonly size: number;
  readonly packed: Uint8Array;
}

/** The files that an archive's central directory lists. */
export function zipEntries(archive: Uint8Array): ZipEntry[] {
  const view = viewOf(archive);
  const u16 = (place: number): number => view.getUint16(place, true);
  const u32 = (place: number): number => view.getUint32(place, true);
  const u64 = (place: number): number => Number(view.getBigUint64(place, true));
  const decoder = new TextDecoder();

  function entryAt(place: number, extraAt: number): ZipEntry {
    let field = extraAt;
    while (field < extraAt + u16(place + 30) && u16(field) !== 1) field += 4 + u16(field + 2);
    let large = 0;
    const [size, packedSize, header] = [24, 20, 42].map((offset) =>
      u32(place + offset) === SEE_ZIP_64 ? u64(field + 4 + 8 * large++) : u32(place + offset),
    ) as [number, number, number];
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    return {
      name: decoder.decode(archive.subarray(place + 46, extraAt)).replaceAll("\\", "/"),
      method: u16(place + 10),
      isEncrypted: (u16(place + 8) & 1) === 1,
      checksum: u32(place + 16),
      size,
      packed: archive.subarray(start, start + packedSize),
    };
  }

  let end = archive.length - 22;
  while (u32(end) !== END) end--;
  const end64 = end >= 20 && u32(end - 20) === END_64_LOCATOR ? u64(end - 12) : undefined;
  const count = end64 === undefined ? u16(end + 10) : u64(end64 + 32);
  const entries: ZipEntry[] = [];
  for (let place = end64 === undefined ? u32(end + 16) : u64(end64 + 48); entries.length < count; ) {
    if (u32(place) !== ENTRY) throw new Error("No entry starts here.");
    const extraAt = place + 46 + u16(place + 28);
    entries.push(entryAt(place, extraAt));
    place = extraAt + u16(place + 30) + u16(place + 32);
  }
  return entries.filter(({ name }) => !name.endsWith("/"));
}
