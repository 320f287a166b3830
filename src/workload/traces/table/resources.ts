/** A count of GPUs, perhaps of one type: `gres/gpu=2`, `gres/gpu:a100=2`, `gpu:a100:2`, or `gpu:a100` for one. */
const GPUS = /^(?:gres[/:])?gpu(?:(?::([^:=]+))?[:=]([\d.]+K?)|(:[^:=]+)?)$/i;

/** Slurm shortens 2048 to 2K. */
const countIn = (text: string): number => Number.parseFloat(text) * (text.endsWith("K") ? 1024 : 1);

/** The processors in a list of Slurm's, such as `billing=64,cpu=64,node=2`. Its database calls them resource 1. */
export function processorsIn(list: string): number | undefined {
  const count = /(?:^|,)(?:cpu|1)=([\d.]{1,20}K?)/.exec(list)?.[1];
  return count === undefined ? undefined : countIn(count);
}

/** The GPUs in such a list. Where Slurm gives both a total and a count for each type, the total includes the others. */
export function gpusIn(list: string): number {
  if (!/gpu/i.test(list)) return 0;
  let typed = 0;
  for (const item of list.replace(/\([^()]*\)/g, "").split(/[,; ]/)) {
    const [found, type, count = "1", onlyType] = GPUS.exec(item) ?? [];
    if (found && (type ?? onlyType) === undefined) return countIn(count);
    if (found) typed += countIn(count);
  }
  return typed;
}
