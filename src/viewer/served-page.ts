import { statSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, parse, resolve } from "node:path";
import { Readable } from "node:stream";
import { lastValueFrom } from "rxjs";
import type { OwnPolicy } from "../../machines/dispatchers/custom/own-policy.ts";
import { foldRun } from "../analysis/events/fold.ts";
import { InputError } from "../base/errors.ts";
import { simulateRun } from "../engine/simulate.ts";
import { inputPath, loadInput } from "../inputs/load.ts";
import { readInput } from "../inputs/read-input.ts";
import { recognise } from "../inputs/recognise.ts";
import { openFile } from "../io/file-source.ts";
import { shippedScenarioPath } from "../io/shipped.ts";
import { type ByteSource, peek } from "../io/source.ts";
import { prepare } from "../scenario/prepare.ts";
import { type Settings, withSettings } from "../scenario/settings.ts";
import { validateScenario } from "../scenario/validate.ts";
import type { TraceOptions } from "../workload/traces/options.ts";
import { pageHtml } from "./html.ts";
import type { LaunchInput } from "./launch.ts";
import { Report } from "./report.ts";
import type { ServedPage } from "./server.ts";
import { shippedTraceFiles } from "./shipped.ts";
import { isFinishedRun, isPage } from "./worker/dropped-report.ts";

interface Options {
  readonly settings: Settings;
  readonly trace: TraceOptions;
  /** What the user should know about the settings. */
  readonly notices?: readonly string[];
}

type Content = () => Promise<Readable>;

const readAfresh =
  (path: string): Content =>
  async () =>
    (await open(path)).createReadStream({ highWaterMark: 2 ** 20 });

const shippedFiles = (): Map<string, Content> =>
  new Map(shippedTraceFiles().map(([url, path]) => [url, readAfresh(path)]));

export function emptyPage(): ServedPage {
  return { html: pageHtml(), files: shippedFiles() };
}

/** The page will not run a custom policy, so it runs here and the page gets the events. */
export async function pageForRun(
  name: string,
  { settings, trace, notices = [] }: Options,
  policy: OwnPolicy,
): Promise<ServedPage> {
  const run = prepare(await loadInput(name, trace), settings, policy);
  const report = await lastValueFrom(
    simulateRun(run).pipe(foldRun(() => new Report(basename(name), [...notices, ...run.notices]))),
  );
  return { html: await report.html(), files: new Map() };
}

/**
 * The page, and a file for it to read. A bad path, scenario or setting is refused here. What a trace
 * lacks is left to the page, which can ask for it.
 */
export async function pageForFile(
  name: string,
  { settings, trace, notices }: Options,
  secondName?: string,
): Promise<ServedPage> {
  const path = inputPath(name);
  const files = shippedFiles();
  async function offer(url: string, file: string): Promise<ByteSource> {
    const [content, source] = await contentOf(file);
    files.set(url, content);
    return source;
  }

  const [head, source] = await peek(await offer("/input", path), 2 ** 16);
  const kind = isPage(head) ? "report" : trace.format ? "trace" : recognise(head, path);
  let companion: LaunchInput["companion"];
  function openCompanion(named: string): Promise<ByteSource> {
    companion = { name: basename(named), url: "trace" };
    return offer("/trace", named === "-" ? named : resolve(dirname(path), named));
  }
  if (kind === "scenario")
    withSettings((await readInput(source, { trace, open: openCompanion })).scenario, settings);
  if (kind === "trace") withSettings(validateScenario({ workload: { trace: { ...trace, path } } }), settings);
  // Leaving the loop closes the file.
  for await (const _ of source.chunks) break;

  const stem = parse(path).name;
  const shipped = shippedScenarioPath(stem) === resolve(path) ? stem : undefined;
  const input = { name: basename(source.name), shipped, url: "input", companion, settings, trace, notices };
  if (secondName === undefined) return { html: pageHtml(input), files };

  const [secondHead, second] = await peek(await offer("/second", secondName), 2 ** 16);
  for await (const _ of second.chunks) break;
  if (!isFinishedRun(secondHead)) {
    const remedy =
      "Write one with flowshed run --log, or choose a second policy in the page's Compare panel.";
    throw new InputError("The second input must be a log or a report.", remedy, { file: secondName });
  }
  // Two files of one name are told apart by their paths.
  const isAlike = basename(secondName) === input.name;
  const other = { name: isAlike ? secondName : basename(secondName), url: "second" };
  return { html: pageHtml(isAlike ? { ...input, name } : input, other), files };
}

/** A file is read again for each request, so that reloading the page shows an edit. A pipe is read once and kept. */
async function contentOf(path: string): Promise<[Content, ByteSource]> {
  const source = await openFile(path);
  if (path !== "-" && statSync(path).isFile()) return [readAfresh(path), source];
  const chunks: Uint8Array[] = [];
  for await (const chunk of source.chunks) chunks.push(chunk);
  return [async () => Readable.from(chunks), { name: source.name, chunks: Readable.from(chunks) }];
}
