import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const DECLARATION =
  /^(\/\*\*(?:(?!\*\/).)*\*\/\n)?export (?:async )?(function\*?|const|class|interface|type) (\w+)/gms;
const RE_EXPORT = /^export (type )?(?:\*|\{([^}]*)\})(?: from "([^"]+)")?;/gm;

/** What a module exports, each with the doc comment that an editor would show for it. */
export function exportsOf(file: string) {
  const text = readFileSync(file, "utf8");
  const declared = [...text.matchAll(DECLARATION)].map(([, comment = "", kind, name]) => ({
    name,
    file,
    isType: kind === "interface" || kind === "type",
    comment: comment.replace(/^ ?\/?\*+\/? ?/gm, ""),
  }));
  const from = (path: string) => exportsOf(join(dirname(file), path));
  const importOf = (name: string) =>
    RegExp(`^import [^;]*\\b${name}\\b[^;]* from "(.*)";`, "m").exec(text)[1];
  const passedOn = [...text.matchAll(RE_EXPORT)].flatMap(([, typesOnly, names, path]) =>
    names === undefined
      ? from(path).filter(({ isType }) => isType || !typesOnly)
      : names
          .match(/\b(?!type\b)\w+/g)
          .map((name) => from(path ?? importOf(name)).find((found) => found.name === name)),
  );
  return [...declared, ...passedOn];
}

/** Each example in a comment or a page: its program, and what its trailing comments say that it prints. */
function examplesIn(text: string) {
  return [...text.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => ({
    code,
    printed: [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line),
  }));
}

/** Every example of the library's, named by its export or by its place in the manual. */
export const EXAMPLES = [
  ...exportsOf("src/index.ts").flatMap(({ name, comment }) =>
    examplesIn(comment).map((example) => ({ name, ...example })),
  ),
  ...examplesIn(readFileSync("docs/library.md", "utf8")).map((example, i) => ({
    name: `manual-${i + 1}`,
    ...example,
  })),
];
