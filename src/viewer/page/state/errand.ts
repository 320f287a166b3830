import { computed, signal } from "@preact/signals";
import { InputError } from "../../../base/errors.ts";
import type { Reel } from "../../model/tape.ts";
import {
  type Message,
  type Problem,
  type Progress,
  problemOf,
  type Result,
  type Task,
} from "../../worker/protocol.ts";

/** The worker's bundle, put here by the build so that the page is one file. */
declare const WORKER_SOURCE: string;

const workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** One task at a time, each in a worker of its own, so that starting another stops it at once. */
export class Errand {
  readonly progress = signal<Progress | undefined>(undefined);
  readonly isBusy = computed(() => this.progress.value !== undefined);
  readonly problem = signal<Problem | undefined>(undefined);
  private worker: Worker | undefined;

  start(task: Task, onDone: (result: Result) => void, onEvents?: (reel: Reel) => void): void {
    this.stop();
    this.progress.value = { doing: "Reading", share: 0 };
    const worker = new Worker(workerUrl);
    this.worker = worker;
    worker.onerror = ({ message }) => this.stop(problemOf(message));
    worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if (worker !== this.worker) return;
      try {
        if (data.type === "progress") this.progress.value = data;
        else if (data.type === "events") onEvents?.(data.reel);
        else if (data.type === "failed") this.stop(data);
        else {
          onDone(data);
          this.stop();
        }
      } catch (error) {
        this.stop(problemOf(error instanceof InputError ? error.at({ file: task.source.name }) : error));
      }
    };
    worker.postMessage(task);
  }

  stop(problem?: Problem): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.problem.value = problem;
    this.progress.value = undefined;
  }
}
