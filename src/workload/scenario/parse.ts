import { type Document, isMap, isNode, isScalar, Lexer, LineCounter, Parser, parseDocument } from "yaml";
import { InputError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { printable } from "../../text/safe.ts";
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
  // JSON.parse is fifty times faster, which a long list of jobs feels. Lines are then found only for errors.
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

function parseYaml(text: string, file: string, lineCounter: LineCounter): Document {
  refuseDeepNesting(text, file);
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: "silent" });
  const [error] = document.errors;
  if (!error) return document;
  const place = { file, line: lineCounter.linePos(error.pos[0]).line };
  throw new InputError(
    `This is not valid YAML or JSON: ${printable(error.message)}.`,
    "Correct the line.",
    place,
  );
}

/** The YAML composer recurses, so depth is measured first, on the parser's own stack. */
function refuseDeepNesting(text: string, file: string): void {
  let line = 0;
  const parser = new Parser(() => line++);
  for (const lexeme of new Lexer().lex(text)) {
    for (const _ of parser.next(lexeme));
    if (parser.stack.length > LIMITS.nesting) {
      const problem = `The scenario is nested more than ${LIMITS.nesting} deep.`;
      throw new InputError(problem, "Look for brackets that are never closed.", { file, line: line + 1 });
    }
  }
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
