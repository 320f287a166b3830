import { InputError } from "../../../base/errors.ts";
import { quoted } from "../../../base/printable.ts";
import { peek } from "../../../io/source.ts";
import type { Launch, LaunchInput } from "../../launch.ts";
import { blobSource } from "../../worker/blob-source.ts";
import { isFinishedRun } from "../../worker/dropped-report.ts";
import { NOT_TOGETHER, type Source } from "../../worker/protocol.ts";
import type { PageRequest } from "./address.ts";

/** The inputs that a URL can name: shipped scenarios, the command's files, and those dropped since the page loaded. */
export class Sources {
  private readonly dropped = new Map<string, Source>();
  private readonly fetched = new Map<LaunchInput, Source>();

  constructor(private readonly launch: Launch) {}

  has(file: string): boolean {
    return this.dropped.has(file) || file === this.launch.second?.name;
  }

  /**
   * Returns the name that the URL is to have for it. An older file of that name keeps it, so that the Back
   * button still finds that file.
   */
  keep(source: Source, wanted: string = source.name): string {
    let name = wanted;
    for (let nth = 2; this.has(name); nth++) name = `${wanted} (${nth})`;
    this.dropped.set(name, source);
    return name;
  }

  async get({ scenario, file }: Pick<PageRequest, "scenario" | "file">): Promise<Source> {
    const { scenarios, input, second } = this.launch;
    if (scenario !== undefined) {
      const shipped = scenarios.find(({ name }) => name === scenario);
      if (shipped && "input" in shipped) return this.fetch(shipped.input);
      if (shipped) return { name: scenario, shipped: scenario, blob: new Blob([shipped.text]) };
      throw new InputError(`No shipped scenario is called ${quoted(scenario)}.`, "Choose one from the menu.");
    }
    if (file === undefined) return this.fetch(input!);
    if (this.has(file)) return this.dropped.get(file) ?? this.fetch(second!);
    throw new InputError(
      `The page no longer has ${quoted(file)}: a dropped file is lost when the page is reloaded or closed.`,
      "Drop or open it again, and the page will go back to where you were.",
    );
  }

  private async fetch(input: LaunchInput): Promise<Source> {
    const { url, companion, ...about } = input;
    const source = this.fetched.get(input) ?? {
      ...about,
      blob: await download(url, input.name),
      companion: companion && new File([await download(companion.url, companion.name)], companion.name),
    };
    this.fetched.set(input, source);
    return source;
  }
}

async function download(url: string, file: string): Promise<Blob> {
  const blob = await fetch(url)
    .then((response) => (response.ok ? response.blob() : undefined))
    .catch(() => undefined);
  if (blob) return blob;
  const remedy = "Check that the file is still there, and that flowshed view is still running.";
  throw new InputError("The file could not be fetched.", remedy, { file });
}

/** Two logs or reports are two inputs. Any other two files are a scenario and the trace that it names. */
export async function sourcesAmong(files: readonly File[]): Promise<Source[]> {
  if (files.length > 2) throw new InputError(NOT_TOGETHER.problem, NOT_TOGETHER.remedy);
  const isRun = async (file: File): Promise<boolean> =>
    isFinishedRun((await peek(blobSource(file.name, file), 1024))[0]);
  if (files.length === 2 && (await Promise.all(files.map(isRun))).every(Boolean))
    return files.map((blob) => ({ name: blob.name, blob }));
  const isYaml = (file: File): number => Number(/\.ya?ml$/i.test(file.name));
  const [blob, companion] = files.toSorted((a, b) => isYaml(b) - isYaml(a) || a.size - b.size);
  return [{ name: blob!.name, blob: blob!, companion }];
}
