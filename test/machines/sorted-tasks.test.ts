import { expect, test } from "vitest";
import { SortedTasks } from "../../machines/machine/sorted-tasks.ts";
import { Task } from "../../machines/machine/task.ts";
import { seededRandom } from "../../src/base/random.ts";

// Whole weights and fractions are summed in different ways. These fractions are exact in binary.
test.for([1, 0.25])(
  "with weights in steps of %d, a tree of three levels agrees with a sorted list",
  (step) => {
    const random = seededRandom(1, "tree");
    const draw = (count) => Math.floor(random() * count);
    const keyOf = (task) => task.remainingTicks / task.weight;
    const sum = (tasks, of) => tasks.reduce((total, task) => total + of(task), 0);
    const tree = new SortedTasks(keyOf);
    const sorted = [];

    for (let index = 0; index < 2000 || sorted.length > 0; index++) {
      const task = new Task({ index, weight: draw(4) * step }, 0, 1 + draw(200), {
        patienceTicks: Infinity,
        level: 0,
      });
      const place = sorted.findLastIndex((other) => keyOf(other) <= keyOf(task)) + 1;
      if (index % 7 === 0) {
        expect(tree.aroundInRest(keyOf(task))).toEqual({
          ticksAhead: sum(sorted.slice(1, place), (other) => other.remainingTicks),
          weightBehind: sum(sorted.slice(Math.max(place, 1)), (other) => other.weight),
        });
      }
      if (sorted.length === 0 || (index < 2000 && random() < 0.85)) {
        tree.add(task);
        sorted.splice(place, 0, task);
      } else tree.remove(sorted.splice(random() < 0.3 ? 0 : draw(sorted.length), 1)[0]);

      expect(tree.first).toBe(sorted[0]);
      if (index % 500 === 0)
        expect(tree.list().map(({ index }) => index)).toEqual(sorted.map(({ index }) => index));
    }
    expect(tree.list()).toEqual([]);
  },
);
