import type { ByteSource } from "../../io/source.ts";
import { textChunks } from "../../io/text.ts";
import { JobTable } from "../job-table.ts";
import { machineResolver } from "../machine-names.ts";
import type { Trace } from "../workload.ts";
import type { TraceOptions } from "./options.ts";

/** Reads plain SWF or a plain job CSV. */
export async function readTrace(source: ByteSource, options: TraceOptions = {}): Promise<Trace> {
  let text = "";
  for await (const chunk of textChunks(source, options)) text += chunk;
  const lines = text.split("\n").filter((line) => !/^\s*(;|$)/.test(line));
  const table = new JobTable();
  const header = lines[0]?.includes(",") ? lines.shift()!.split(",") : undefined;
  const columns = header ?? ["id", "release", "wait", "size"];
  const resolve = machineResolver({ machines: 1e6, groups: [] });
  for (const line of lines) {
    const cells = line.trim().split(header ? "," : /\s+/);
    const [id, release, size, weight, names] = ["id", "release", "size", "weight", "machines"].map(
      (name) => cells[columns.indexOf(name)],
    );
    if (!(Number(size) > 0)) continue;
    const machines = names ? resolve(names.split(" ")) : undefined;
    table.add({
      id: id ?? String(table.length + 1),
      release: Number(release),
      size: Number(size),
      weight: Number(weight || 1),
      machines,
    });
  }
  const machines = Number(/MaxNodes: (\d+)/.exec(text)?.[1] ?? table.highestMachine + 1);
  return table.toTrace({
    unit: header ? undefined : "s",
    cluster: machines > 0 ? { machines, groups: [] } : undefined,
    skipped: lines.length > table.length ? { "zero-size": lines.length - table.length } : {},
    notices: [],
  });
}
