import { moduleEntry } from "../studies/sweep/sweep.ts";
import { queueAddress, stopSignal, threadsOption } from "./queue-flags.ts";
import { RedactingCommand } from "./redacting-command.ts";
import { notice } from "./shared/print.ts";

interface Flags {
  readonly queue: string;
  readonly threads: number;
  readonly policy?: readonly string[];
}

const EXAMPLES = `
Examples:
  flowshed worker --queue redis://head-node:6379
  FLOWSHED_REDIS_PASSWORD=… flowshed worker --queue rediss://head-node --threads 16 --policy ./mine.mjs

A worker needs no shared disk. It opens no file and runs no code that the queue names.`;

export const command = new RedactingCommand("worker")
  .summary("perform the runs that sweeps put on a queue")
  .description("Perform the runs that `flowshed sweep --queue` puts on a Redis queue, until stopped.")
  .requiredOption("--queue <url>", "redis://[user:password@]host[:port][/db], or rediss:// for TLS")
  .addOption(threadsOption())
  .option(
    "--policy <file>",
    "a policy module that sweeps may use, if theirs is identical; may be repeated",
    (file, earlier: string[] = []) => [...earlier, file],
  )
  .addHelpText("after", EXAMPLES)
  .action(worker);

async function worker({ queue, threads, policy = [] }: Flags): Promise<void> {
  const address = queueAddress(queue);
  const modules = new Map(await Promise.all(policy.map(moduleEntry)));
  const { work } = await import("../studies/sweep/queue/work.ts");
  const signal = stopSignal();
  signal.addEventListener("abort", () => notice("Stopping after the runs in hand. Ctrl-C again stops now."));
  // BullMQ may still be waiting for a Redis that is gone, which must not keep the process alive.
  await work({ address, threads, modules, signal, notice }).finally(() =>
    setTimeout(process.exit, 100).unref(),
  );
}
