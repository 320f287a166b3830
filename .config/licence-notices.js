import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** The licence of every package whose code is in these bundles, given esbuild's metafiles. */
export function licenceNotices(...metafiles) {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].sort().map(noticeOf);
  const rule = `\n\n${"-".repeat(72)}\n\n`;
  return `This bundle holds code from the packages below.${rule}${notices.join(rule)}\n`;
}

function noticeOf(folder) {
  const { name, version, license, author, main } = JSON.parse(
    readFileSync(join(folder, "package.json"), "utf8"),
  );
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  if (files.length === 0) {
    // Such a package may state its terms, and those of what it holds, at the top of its code.
    const banner = main && /^\/\*!([\s\S]*?)\*\//.exec(readFileSync(join(folder, main), "utf8"))?.[1];
    if (!banner) throw new Error(`${name} is bundled, but has no licence to ship with it.`);
    return `${name} ${version} (${license}), by ${author}\n\n${banner.replace(/^ \* ?/gm, "").trim()}`;
  }
  const texts = files
    .sort()
    .map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r", "").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}
