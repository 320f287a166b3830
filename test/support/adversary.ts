import { simulate, summarise } from "flowshed";

/** The total flow of the jobs that complete, over the optimum, with a burst of N and a stream 200 times as long. */
export async function adversaryRatio(policy, burst) {
  const stream = 200 * burst;
  const settings = { policy, "workload.generate.0.count": burst, "workload.generate.1.count": stream };
  const { flow, rejected } = await summarise(simulate("scenarios/adversary.yaml", { settings }));
  return { ratio: flow.norm / (stream + (burst * (burst + 1)) / 2), rejected: rejected.countShare };
}
