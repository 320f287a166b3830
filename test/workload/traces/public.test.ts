import { expect, test } from "vitest";
import { openFile } from "../../../src/io/file-source.ts";
import { readTrace } from "../../../src/workload/traces/read-trace.ts";
import { needTrace } from "../../support/needs.ts";

test.for([
  ["NASA-iPSC-1993-3.1-cln.swf.gz", "swf", 18_239, 18_066, 128],
  ["LCG.swf.gz", "swf", 188_041, 187_520, 24_515],
  ["RICC-2010-2.swf.gz", "swf", 447_794, 447_784, 1024],
  ["HPC2N-excerpt.swf", "swf", 3170, 3145, 240],
  ["KTH-SP2.swf.gz", "swf", 28_489, 28_481, 100],
  ["test_batsim_paper_workload_seed1.json", "batsim", 800, 800, 32],
  ["test_compo_sequence_delay.json", "batsim", 23, 23, 6],
  ["batsim-out_jobs.csv", "csv", 801, 801, undefined],
  ["sacct-no-header.log", "sacct", 4285, 4024, undefined],
] as const)("%s", async ([name, format, records, jobs, machines], context) => {
  const trace = await readTrace(await openFile(needTrace(context, name)));
  expect(trace).toMatchObject({ format, records, demand: { jobs } });
  expect(trace.cluster?.machines).toBe(machines);
});
