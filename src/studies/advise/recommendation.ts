import type { Recommendation, SafeCount } from "./advice.ts";
import type { TriedLever } from "./levers.ts";
import type { Goal, Scaling } from "./scaling.ts";
import type { Target } from "./target.ts";

/** The fitted site's delays do not shrink with more machines, so its search stops at this many times the present count. */
const FITTED_GROWTH = 16;

/** The count that a model supports, or why it has none. There is no `goal` if the target is `hopeless`. */
export async function safeCountIn(
  scaling: Scaling,
  target: Target,
  { goal, hopeless }: { readonly goal?: Goal; readonly hopeless?: string },
  recorded: number | null,
): Promise<SafeCount> {
  const { baseline } = scaling;
  const { model, machines: present } = baseline;
  const now = target.of((await scaling.now()).summary);
  // A model that meets what the record missed is too hopeful, so it must gain as much as the record would have had to.
  const isHopeful = recorded !== null && recorded > target.limit && now <= target.limit;
  const limit = isHopeful ? (target.limit * now) / recorded : target.limit;
  const none = (reason: string): SafeCount => ({ model, now, limit, machines: null, reason, tried: [] });
  if (!goal) return none(hopeless!);
  if (isHopeful && now === 0) return none("The record misses it for reasons that the model lacks.");

  const most = model === "fitted" ? Math.min(goal.most, FITTED_GROWTH * present) : goal.most;
  const size = await scaling.safeSizeFor({ ...goal, limit, least: isHopeful ? present : goal.least, most });
  return { model, now, limit, ...size, tried: await scaling.curve(goal.figure) };
}

/** The larger of the models' counts, and the levers that would do without more machines or any job lost. */
export async function recommend(
  counts: readonly SafeCount[],
  goal: Goal | undefined,
  levers: readonly TriedLever[],
  recorded: number | null,
): Promise<Recommendation> {
  const metBy = [];
  for (const { lever, pulls } of goal ? levers : []) {
    let isMet = lever.kind !== "machines" && lever.failedShare === 0 && pulls.length === counts.length;
    for (const { baseline, changes } of pulls) {
      const { limit } = counts.find(({ model }) => model === baseline.model)!;
      isMet &&= goal!.figure(await baseline.trial(changes)) <= limit;
    }
    if (isMet) metBy.push(lever.label);
  }
  const found = counts.flatMap(({ machines }) => machines ?? []);
  return { recorded, recommended: found.length === counts.length ? Math.max(...found) : null, counts, metBy };
}
