import { Composer, type CST, type Document, isMap, isNode, isScalar, Lexer, LineCounter, Parser } from "yaml";
import { InputError, type Place } from "../base/errors.ts";
import { formatCount } from "../base/format.ts";
import { LIMITS } from "../base/limits.ts";
import { printable } from "../base/printable.ts";
import type { ValidScenario } from "./schema.ts";
import { type KeyPath, type Locate, validateScenario } from "./validate.ts";
import { parseWithRows } from "./yaml-rows.ts";

export interface ParsedScenario {
  readonly scenario: ValidScenario;
  readonly locate: Locate;
}

const LONG_LIST_REMEDY = "Put the jobs in a CSV file, and name it as workload.trace.";

/** Reads a scenario from YAML, of which JSON is a part. */
export function parseScenario(text: string, file: string): ParsedScenario {
  const lines = new LineCounter();
  let cached: Document | undefined;
  function document(): Document {
    cached ??= parseYaml(text, file, lines);
    return cached;
  }
  // JSON.parse is far faster on a long list of jobs. The YAML parser then runs only to find an error's line.
  const json = parseJson(text, file);
  if (json === undefined && !isSmallEnough(text)) {
    const problem = `A scenario that is not plain JSON may have at most ${formatCount(LIMITS.yamlTokens)} words and marks, or about 75,000 jobs.`;
    throw new InputError(problem, LONG_LIST_REMEDY, { file });
  }
  const locate: Locate = (path) => ({
    file,
    // Finding the line parses the whole text, and some callers want only the file.
    get line(): number | undefined {
      return cached || isSmallEnough(text) ? lines.linePos(offsetOf(document(), path)).line : undefined;
    },
  });
  const value = json ?? parseWithRows(text, valueIfValid) ?? valueOfYaml(document(), file);
  return { scenario: validateScenario(value, locate), locate };
}

/** A fault is left to be found in the whole text, where it has its true line. */
function valueIfValid(text: string): unknown {
  try {
    return valueOfYaml(parseYaml(text, "", new LineCounter()), "");
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function parseJson(text: string, file: string): unknown {
  let collections = 0;
  for (const bracket of "{[") {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) collections++;
  }
  if (collections > LIMITS.jsonCollections) {
    const problem = `A scenario may have at most ${formatCount(LIMITS.jsonCollections)} lists and sets of keys.`;
    throw new InputError(problem, LONG_LIST_REMEDY, { file });
  }
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Counting the tokens is quick and takes no memory, unlike parsing them. */
function isSmallEnough(text: string): boolean {
  if (text.length < LIMITS.yamlTokens / 4) return true;
  let tokens = 0;
  for (const _ of new Lexer().lex(text)) if (++tokens > LIMITS.yamlTokens) return false;
  return true;
}

function keysIn(token: CST.Token | undefined): number {
  const isMapping =
    token?.type === "block-map" || (token?.type === "flow-collection" && token.start.source === "{");
  return isMapping ? token.items.length : 0;
}

/** Only collections count, since the parser's stack also holds the document and the current scalar. */
function depthOf({ stack }: Parser): number {
  return stack.filter((token) => "items" in token).length;
}

function parseYaml(text: string, file: string, lines: LineCounter): Document {
  const placeOf = (offset: number): Place => ({ file, line: lines.linePos(offset).line });

  // The composer recurses, so depth is measured before it, on the parser's own stack.
  function* tokens(): Generator<CST.Token> {
    const parser = new Parser(lines.addNewLine);
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      for (const token of parser.next(lexeme)) {
        yield token;
        if (token.type === "error") return;
      }
      if (keysIn(parser.stack.at(-1)) > LIMITS.yamlKeys) {
        const problem = `A YAML map may have at most ${formatCount(LIMITS.yamlKeys)} keys.`;
        throw new InputError(
          problem,
          "Begin each item of a list with a dash, or write the scenario as JSON.",
          placeOf(parser.offset),
        );
      }
      if (parser.stack.length > LIMITS.nesting && depthOf(parser) > LIMITS.nesting) {
        const problem = `The scenario is nested more than ${LIMITS.nesting} deep.`;
        throw new InputError(problem, "Look for brackets that are never closed.", placeOf(parser.offset));
      }
    }
    yield* parser.end();
  }

  const composer = new Composer({ merge: true, logLevel: "silent" });
  const [document, second] = firstTwoDocuments(() => composer.compose(tokens(), true, text.length));
  const [error] = document!.errors;
  if (error) {
    const problem = `This is not valid YAML or JSON: ${printable(error.message)}.`;
    throw new InputError(problem, "Correct the line.", placeOf(error.pos[0]));
  }
  if (second && !(isScalar(second.contents) && second.contents.value === null)) {
    throw new InputError(
      "A second YAML document starts here.",
      "Keep one scenario in a file.",
      placeOf(second.range[0]),
    );
  }
  return document!;
}

/** Composes the first two documents. The composer makes an Error of every fault, and a million stack traces would fill the heap. */
function firstTwoDocuments(compose: () => Iterable<Document.Parsed>): (Document.Parsed | undefined)[] {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const [first, second] = compose();
    return [first, second];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function valueOfYaml(document: Document, file: string): unknown {
  try {
    // The library counts the anchor as a use.
    return document.toJS({ maxAliasCount: LIMITS.yamlAliases + 1 });
  } catch (error) {
    const problem = `The YAML aliases cannot be expanded: ${printable((error as Error).message)}.`;
    const remedy = `Define each anchor before use, and use it at most ${formatCount(LIMITS.yamlAliases)} times.`;
    throw new InputError(problem, remedy, { file });
  }
}

/** The offset in the text of the path's last key or, if that is missing, of its nearest ancestor. */
function offsetOf(document: Document, path: KeyPath): number {
  for (let depth = path.length; depth > 0; depth--) {
    const parent = document.getIn(path.slice(0, depth - 1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path[depth - 1])?.key
      : document.getIn(path.slice(0, depth), true);
    if (isNode(node) && node.range) return node.range[0];
  }
  return document.contents?.range?.[0] ?? 0;
}
