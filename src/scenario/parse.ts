import { Composer, type CST, type Document, isMap, isNode, isScalar, Lexer, LineCounter, Parser } from "yaml";
import { InputError, type Place } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { printable } from "../base/printable.ts";
import type { ValidScenario } from "./schema.ts";
import { type KeyPath, type Locate, validateScenario } from "./validate.ts";

export interface ParsedScenario {
  readonly scenario: ValidScenario;
  readonly locate: Locate;
}

/** Reads a scenario from YAML, of which JSON is a part. */
export function parseScenario(text: string, file: string): ParsedScenario {
  const lines = new LineCounter();
  let cached: Document | undefined;
  function document(): Document {
    cached ??= parseYaml(text, file, lines);
    return cached;
  }
  const locate: Locate = (path) => {
    const offset = offsetOf(document(), path);
    return { file, line: lines.linePos(offset).line };
  };
  // JSON.parse is far faster, which a long list of jobs feels. Lines are then found only for errors.
  const value = parseJson(text) ?? valueOfYaml(document(), file);
  return { scenario: validateScenario(value, locate), locate };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function parseYaml(text: string, file: string, lines: LineCounter): Document {
  const placeOf = (offset: number): Place => ({ file, line: lines.linePos(offset).line });

  // The composer recurses, so depth is measured before it, on the parser's own stack.
  function* tokens(): Generator<CST.Token> {
    const parser = new Parser(lines.addNewLine);
    lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length > LIMITS.nesting) {
        const problem = `The scenario is nested more than ${LIMITS.nesting} deep.`;
        throw new InputError(problem, "Look for brackets that are never closed.", placeOf(parser.offset));
      }
    }
    yield* parser.end();
  }

  const [document, second] = new Composer({ merge: true, logLevel: "silent" }).compose(
    tokens(),
    true,
    text.length,
  );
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

function valueOfYaml(document: Document, file: string): unknown {
  try {
    return document.toJS({ maxAliasCount: LIMITS.yamlAliases });
  } catch (error) {
    const problem = `The YAML aliases cannot be expanded: ${printable((error as Error).message)}.`;
    throw new InputError(problem, `Define each anchor before use, and use under ${LIMITS.yamlAliases}.`, {
      file,
    });
  }
}

/** Where the last key of the path that exists is written. */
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
