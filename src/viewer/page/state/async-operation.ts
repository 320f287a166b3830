import { batch, computed, signal } from "@preact/signals";
import { InputError } from "../../../base/errors.ts";
import type { EventChunk } from "../../model/event-store.ts";
import {
  type Problem,
  type Progress,
  problemOf,
  type WorkerMessage,
  type WorkerRequest,
  type WorkerResult,
} from "../../worker/protocol.ts";
import { unpackScript } from "../unpack-script.ts";

/** The build puts the worker's bundle here. */
declare const PACKED_WORKER: string;

let workerUrl: Promise<string> | undefined;

/** What the steps of an operation can call. Each function throws once the operation has been stopped. */
export interface OperationContext {
  report(progress: Progress): void;
  /** Sends a request to a worker that handles no other meanwhile. */
  runInWorker(request: WorkerRequest, onEvents?: (chunk: EventChunk) => void): Promise<WorkerResult>;
}

/** Runs one cancellable operation at a time, and exposes its progress and its error. Starting another stops the first. */
export class AsyncOperation {
  readonly progress = signal<Progress | undefined>(undefined);
  readonly isBusy = computed(() => this.progress.value !== undefined);
  readonly problem = signal<Problem | undefined>(undefined);
  private current: AbortController | undefined;

  /** `onDone` is called only if the steps get to their end, and nothing has stopped the operation. */
  async start<Value>(
    steps: (context: OperationContext) => Promise<Value>,
    onDone: (value: Value) => void,
    onFailure?: (problem: Problem) => void,
  ): Promise<void> {
    this.stop();
    this.current = new AbortController();
    const stopped = this.current.signal;
    const report = (progress: Progress): void => {
      stopped.throwIfAborted();
      this.progress.value = progress;
    };
    report({ doing: "Reading", share: 0 });
    try {
      const value = await steps({
        report,
        runInWorker: (request, onEvents) => inWorker(request, stopped, report, onEvents),
      });
      stopped.throwIfAborted();
      batch(() => {
        this.stop();
        onDone(value);
      });
    } catch (error) {
      if (this.current?.signal !== stopped || error === stopped.reason) return;
      batch(() => {
        this.stop(problemOf(error));
        onFailure?.(problemOf(error));
      });
    }
  }

  stop(problem?: Problem): void {
    this.current?.abort();
    this.problem.value = problem;
    this.progress.value = undefined;
  }
}

/** A finished worker is reused, because its code is already optimised and the next run takes a fraction of the time. */
let idleWorker: Worker | undefined;

async function inWorker(
  request: WorkerRequest,
  stopped: AbortSignal,
  onProgress: OperationContext["report"],
  onEvents?: (chunk: EventChunk) => void,
): Promise<WorkerResult> {
  workerUrl ??= unpackScript(PACKED_WORKER).then((script) =>
    URL.createObjectURL(new Blob([script], { type: "text/javascript" })),
  );
  const url = await workerUrl;
  stopped.throwIfAborted();
  const worker = idleWorker ?? new Worker(url);
  idleWorker = undefined;
  const result = await new Promise<WorkerResult>((resolve, reject) => {
    stopped.addEventListener("abort", () => reject(stopped.reason));
    worker.onerror = ({ message }) => reject(message);
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
      try {
        if (data.type === "progress") onProgress(data);
        else if (data.type === "events") onEvents?.(data.chunk);
        else if (data.type === "failed") reject(new InputError(data.problem, data.remedy, data.place));
        else resolve(data);
      } catch (error) {
        reject(error instanceof InputError ? error.at({ file: request.source.name }) : error);
      }
    };
    worker.postMessage(request);
  }).catch((error: unknown) => {
    worker.terminate();
    throw error;
  });
  keep(worker);
  return result;
}

function keep(worker: Worker): void {
  worker.onmessage = worker.onerror = null;
  idleWorker?.terminate();
  idleWorker = worker;
}
