import { mostInProgress, type RequestTrace, recordedService } from "../workload/requests/recorded-service.ts";

/** The scenario keys of the service that a log shows. Where it hides the workers, there are enough for no request to wait. */
export function serviceShownBy(trace: RequestTrace): { machines: number; slots: number; policy: string } {
  const { waits, machines = 1, workers } = recordedService(trace);
  return {
    machines,
    slots: workers?.slots ?? Math.ceil(mostInProgress(trace) / machines),
    policy: waits === "worked-out" ? "round-robin" : "shared-queue",
  };
}
