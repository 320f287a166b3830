// Least-work dispatch and FIFO machines on simjs. Run: node least-work-simjs.cjs jobs.csv
const { readFileSync } = require("node:fs");

// The package is a browser bundle, which exports by way of window.
globalThis.window = {};
require("simjs");
const { Entity, Facility, Sim } = globalThis.window.Sim;

const jobs = readFileSync(process.argv[2], "latin1")
  .trimEnd()
  .split("\n")
  .slice(1)
  .map((line) => {
    const [, release, size, , machines] = line.split(",");
    return { release: Number(release), size: Number(size), machines: machines.split(" ").map(Number) };
  });

const count = 1 + jobs.reduce((highest, job) => Math.max(highest, ...job.machines), 0);
const machines = Array.from({ length: count }, (_, number) => new Facility(`machine ${number}`));
const freeAt = new Float64Array(count);
let [next, done, flow] = [0, 0, 0];

class Dispatcher extends Entity {
  start() {
    if (next < jobs.length) this.setTimer(jobs[next].release - this.time()).done(this.dispatch);
  }

  dispatch() {
    const { release, size, machines: eligible } = jobs[next++];
    const startOn = (machine) => Math.max(freeAt[machine], release);
    const best = eligible.reduce((a, b) => (startOn(b) < startOn(a) ? b : a));
    freeAt[best] = startOn(best) + size;
    this.useFacility(machines[best], size).done(() => {
      flow += this.time() - release;
      done++;
    });
    this.start();
  }
}

const sim = new Sim();
sim.addEntity(Dispatcher);
sim.simulate(Infinity);
console.log(`jobs=${done} mean_flow=${(flow / done).toFixed(6)}`);
