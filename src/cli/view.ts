import { spawn } from "node:child_process";
import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { Command, InvalidArgumentError } from "commander";
import { InputError } from "../base/errors.ts";
import { loadInput } from "../inputs/load.ts";
import { type Settings, withSettings } from "../scenario/settings.ts";
import { emptyPage, pageForFile, pageForRun } from "../viewer/served-page.ts";
import { type ServedPage, serve } from "../viewer/server.ts";
import { type FitFlags, fitIfAsked, fitOption } from "./shared/fit-flag.ts";
import { notice, print } from "./shared/print.ts";
import { addRunFlags, choiceFrom, type RunFlags } from "./shared/run-flags.ts";
import { addTraceFlags, traceOptionsFrom } from "./trace-flags.ts";

interface Flags extends RunFlags, FitFlags {
  readonly port?: number;
  readonly open: boolean;
}

const EXAMPLES = `
Examples:
  flowshed view                                    choose a scenario, or drop in a file
  flowshed view storm                              a shipped scenario, by name
  flowshed view trace.swf.gz --machines 2 --policy b
  flowshed view a.jsonl b.jsonl                    two runs, and where they part
  flowshed view run.jsonl --port 8080 --no-open    over SSH, with that port forwarded`;

export const command = new Command("view")
  .summary("watch a run in the browser, and scrub through it")
  .description("Serve the viewer on this machine only, and open it in a browser. Ctrl-C stops it.")
  .argument(
    "[input]",
    "a scenario, trace, log or report, - for standard input, or the name of a shipped scenario",
  )
  .argument("[log]", "a second log or report, to set beside the first on one time axis")
  .option("--port <number>", "the port to serve on (default: any free one)", portArgument)
  .option("--no-open", "print the address, and open no browser")
  .addHelpText("after", EXAMPLES)
  .action(view);
addTraceFlags(addRunFlags(command).addOption(fitOption()));

function portArgument(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError("A port is 0 to 65535.");
  return Number(text);
}

async function view(name: string | undefined, second: string | undefined, flags: Flags): Promise<void> {
  const { url } = await serve(await pageFor(name, second, flags), flags.port ?? 0);
  print(url);
  notice("The viewer is at that address until you press Ctrl-C.");
  if (flags.open) openBrowser(url);
}

async function pageFor(
  name: string | undefined,
  second: string | undefined,
  flags: Flags,
): Promise<ServedPage> {
  const { settings, makePolicy } = await choiceFrom(flags);
  const options = {
    settings,
    trace: traceOptionsFrom(flags),
    ...(flags.fit && name !== undefined && (await fitted(name, settings, flags))),
  };
  if (makePolicy && second !== undefined) {
    const remedy = "Write its run with flowshed run --log, and view the two logs.";
    throw new InputError("The page cannot run a policy of your own beside a log.", remedy);
  }
  if (name !== undefined)
    return makePolicy ? pageForRun(name, options, makePolicy()) : pageForFile(name, options, second);
  if (!flags.fit && Object.keys({ ...settings, ...options.trace }).length === 0) return emptyPage();
  throw new InputError("These options need an input.", "Name one, as in: flowshed view storm --policy b");
}

/** The fit is made here, once, and the page gets it as settings. So a change on the page costs one run and not eight. */
async function fitted(
  name: string,
  given: Settings,
  flags: Flags,
): Promise<{ settings: Settings; notices?: readonly string[] }> {
  const loaded = await loadInput(name, traceOptionsFrom(flags));
  if (!loaded.files.every((file) => file !== "-" && statSync(file).isFile()))
    throw new InputError(
      "With --fit, view reads its input twice, which a pipe forbids.",
      "Save it as a file.",
    );
  const { input, settings } = await fitIfAsked(loaded, given, flags);
  const { workload: _, ...keys } = withSettings(input.scenario, settings);
  const changed = Object.entries(keys).filter(
    ([key, value]) => !isDeepStrictEqual(value, loaded.scenario[key as keyof typeof keys]),
  );
  return { settings: Object.fromEntries(changed), notices: input.notices?.slice(loaded.notices?.length) };
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };
  const opener = process.env.BROWSER || (openers[process.platform] ?? "xdg-open");
  const giveUp = (): void => notice("No browser could be opened from here. Open the address yourself.");
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", giveUp)
    // Explorer exits with 1 even when it succeeds.
    .on("exit", (code) => code && opener !== "explorer" && giveUp())
    .unref();
}
