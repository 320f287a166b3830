import { Pool } from "../cluster/pool.ts";
import type { World } from "../world.ts";
import { Server, type ServerMessage, type ServerRules } from "./server.ts";
import type { WaitingLine } from "./waiting-line.ts";

/** The server actors. Each is made when it is first asked for, since in a vast cluster most may never have a job. */
export class Servers extends Pool {
  private readonly made: (Server | undefined)[];
  private jobs = 0;

  constructor(
    world: World,
    readonly speeds: readonly number[],
    readonly rules: ServerRules,
    private readonly createLine: (server: number) => WaitingLine,
  ) {
    super(world, speeds.length);
    this.made = new Array<Server | undefined>(this.size).fill(undefined);
  }

  get isDry(): boolean {
    return this.jobs === 0;
  }

  server(number: number): Server {
    this.made[number] ??= new Server(number, this.createLine(number), this.rules, this.world);
    return this.made[number];
  }

  ifMade(number: number): Server | undefined {
    return this.made[number];
  }

  makeAll(): void {
    for (let number = 0; number < this.size; number++) this.server(number);
  }

  send(number: number, message: ServerMessage): void {
    const server = this.server(number);
    const before = server.count;
    this.world.supervisor.send(server.address, message);
    this.jobs += server.count - before;
    this.changeList?.touch(number);
  }
}
