import type { Cluster } from "../../cluster/cluster.ts";
import { IllegalMove } from "../../errors.ts";
import type { Job } from "../../job.ts";
import type { MachineView } from "../../machine/machine.ts";
import type { Task } from "../../machine/task.ts";
import { NO_SLOT, type ServerTask } from "../../server/server-task.ts";
import type { Servers } from "../../server/servers.ts";

/** The machines of either model, as far as a user's policy may see them. */
export interface Hosts {
  readonly pool: Cluster | Servers;
  /** Whether a job can be rejected to make room while it runs. */
  readonly canEvictRunning: boolean;
  count(machine: number): number;
  tasks(machine: number): Task[];
  isWaiting(task: Task): boolean;
  /** The fields that a job has in this model alone. `task` gives its task once it has one. */
  jobFields(job: Job, task: () => Task | undefined): PropertyDescriptorMap;
  /** The same for a machine. They read its number from `this`, so that a million machines can share them. */
  readonly machineFields: PropertyDescriptorMap;
}

type Numbered = ThisType<{ readonly number: number }>;

const fieldsOf = (fields: object & Numbered): PropertyDescriptorMap =>
  Object.getOwnPropertyDescriptors(fields);

export function machineHosts(cluster: Cluster): Hosts {
  const { clock, timescale } = cluster.world;
  const made = new Map<number, MachineView>();
  cluster.watch((machine) => made.set(machine.number, machine));
  function remainingTicks(task: Task): number {
    const { real } = cluster.machine(task.machine);
    return task.remainingTicks - (task === real.running ? real.ticksSinceUpdate(clock.now) : 0);
  }
  return {
    pool: cluster,
    canEvictRunning: true,
    count: (machine) => made.get(machine)?.real.count ?? 0,
    tasks: (machine) => made.get(machine)?.real.discipline.list() ?? [],
    isWaiting: (task) => task !== cluster.machine(task.machine).real.running,
    jobFields: ({ sizeTicks }, task) =>
      fieldsOf({
        size: timescale.units(sizeTicks),
        get remaining(): number {
          const held = task();
          return timescale.units(held ? remainingTicks(held) : sizeTicks);
        },
      }),
    machineFields: fieldsOf({
      get backlog(): number {
        return timescale.units(made.get(this.number)?.backlogTicks ?? 0);
      },
    }),
  };
}

/** Reading one of these stops the run. If it were merely absent, a policy made for sizes would go on with NaN. */
function hidden(...names: string[]): PropertyDescriptorMap {
  const refuse = (name: string): never => {
    const rule = "On servers no policy learns a size. Go by counts and by times, or run it without slots.";
    throw new IllegalMove(`It read ${name}.`, rule);
  };
  return Object.fromEntries(names.map((name) => [name, { get: () => refuse(name) }]));
}

const SIZES = hidden("size", "remaining");

export function serverHosts(servers: Servers): Hosts {
  const { timescale } = servers.world;
  return {
    pool: servers,
    canEvictRunning: false,
    count: (machine) => servers.ifMade(machine)?.count ?? 0,
    tasks: (machine) => servers.ifMade(machine)?.list() ?? [],
    isWaiting: (task) => (task as ServerTask).slot === NO_SLOT,
    jobFields: (_, task) => ({
      ...SIZES,
      ...fieldsOf({
        get start(): number | undefined {
          const tick = (task() as ServerTask | undefined)?.startedAt;
          return tick === undefined ? undefined : timescale.timeAt(tick);
        },
      }),
    }),
    machineFields: {
      ...hidden("backlog"),
      ...fieldsOf({
        slots: servers.rules.slots,
        get waiting(): number {
          return servers.ifMade(this.number)?.waiting ?? 0;
        },
      }),
    },
  };
}
