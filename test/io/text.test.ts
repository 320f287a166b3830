import { expect, test } from "vitest";
import { decodeText } from "../../src/io/text.ts";

const TEXT = "name: Zoë 😀\nsize: 1\n";
const utf32 = (text: string) =>
  new Uint8Array(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);

test.for([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16 without a mark", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-32", utf32(`\ufeff${TEXT}`)],
  ["Windows line ends", Buffer.from(TEXT.replaceAll("\n", "\r\n"))],
  ["old Mac line ends", Buffer.from(TEXT.replaceAll("\n", "\r"))],
] as const)("%s", async ([, bytes]) => {
  expect(await decodeText(bytes)).toBe(TEXT);
});

test("a code page is noticed however late it shows", async () => {
  const bytes = Buffer.from(`${"a\n".repeat(200_000)}caf\xe9 \x80`, "latin1");
  expect((await decodeText(bytes)).slice(-6)).toBe("café €");
});

test("Cyrillic is told from Western text", async () => {
  expect(await decodeText(Buffer.from("c8e2e0edeee220f0e0f1f7e5f220eceee4e5ebe8", "hex"))).toBe(
    "Иванов расчет модели",
  );
});

test("one stray byte does not spoil UTF-8", async () => {
  expect(await decodeText(Buffer.concat([Buffer.from("Sôgô Buçnôlé caf"), Buffer.of(0xe9, 10)]))).toBe(
    "Sôgô Buçnôlé café\n",
  );
});

test("a named encoding is used, and an unknown one refused", async () => {
  expect(await decodeText(Buffer.of(0xf8), "windows-1250")).toBe("ř");
  await expect(decodeText(Buffer.of(65), "klingon")).rejects.toThrow('There is no encoding "klingon"');
});
