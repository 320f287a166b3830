import type { JSX } from "preact";
import { Definitions } from "../parts.tsx";
import { BINDINGS } from "./keys.ts";

const TERMS = {
  "Flow time":
    "How long a job stays: from its arrival to its completion. A policy tries to keep these short.",
  "Wait, slowdown":
    "A job's wait is its flow time less its own running time. Its slowdown is its flow time over its size.",
  "Size, weight":
    "A job's size is how long it runs. Its weight is how much it matters, 1 unless the input says otherwise.",
  ε: "A dial for how much policies a and b reject. It is not a cap: steady loads lose about ε or less, and a sudden rise in sizes more.",
  "Estimate T":
    "The policy's running guess at the flow times that the load calls for. A job that is big next to T is rejected on arrival.",
  Phase:
    "A stretch with one value of T. It ends good if T proved no higher than needed, and T rises or stays. It ends bad if T proved too high, and T falls. The names say nothing of how well the jobs did.",
  Stack:
    "A good phase empties the queues onto the stack. Those shelved jobs stay on their machines, and are rejected if still unfinished when T comes back down.",
  Quota: "How much must arrive before T may fall: 1/ε times the older jobs that a fall could reject.",
  Class:
    "Jobs of similar size per weight share a queue on each machine. A queue's score is its load over its class's size.",
  Plan: "Policy b runs a as a simulation, and lets that plan steer its real work. The plan is the thin lane under each machine.",
  Shedder:
    "A rule that rejects some arriving jobs within a budget, on top of a baseline or a batch scheduler.",
  "Batch cluster":
    "Jobs hold several processors without a break, and wait in one queue. The scheduler knows only the time that each user requested.",
  Backfilling: "Starting a job out of turn, where that delays no job that has been promised a start.",
};

export function Help(): JSX.Element {
  return (
    <div class="help">
      <div>
        <p>
          Jobs arrive one by one, and each is sent to a machine or rejected. One cursor in time drives every
          panel: move it, and they show the cluster as it was then. A run opens where its backlog was
          greatest. Choose a job anywhere to read its life. Each list is one Tab stop, and ↑ and ↓ move within
          it.
        </p>
        <Definitions of={TERMS} />
      </div>
      <dl>
        {BINDINGS.map(({ shown, does }) => (
          <div key={shown}>
            <dt>
              {shown.split(" ").map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}
