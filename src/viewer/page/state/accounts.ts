import { isReadableRecord, RecordedWaits } from "../../../replay/explain/batch/recorded-waits.ts";
import { accountFrom, type JobAccount } from "../../../replay/explain/explain.ts";
import type { OpenRun } from "./open-run.ts";

/** Reading a record takes a pass over the whole run, so it is done once, when the first wait is explained. */
const records = new WeakMap<OpenRun, RecordedWaits>();

/** A job's life, as `flowshed explain` tells it. */
export function accountOf(run: OpenRun, job: number): JobAccount {
  const { jobs, store, history, setup } = run.recording;
  const arrivalSeq = jobs.arrivalSeq[job]!;
  const account = accountFrom(history.stateAt(arrivalSeq - 1), job, store.from(arrivalSeq), run.ruler)!;
  if (!isReadableRecord(setup) || account.waitedTicks === 0) return account;
  if (!records.has(run)) {
    const record = new RecordedWaits(setup, run.ruler);
    for (const event of store.from(0)) record.add(event);
    records.set(run, record);
  }
  return records.get(run)!.explain(account);
}
