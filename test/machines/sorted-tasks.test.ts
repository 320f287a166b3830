import { expect, test } from "vitest";
import { SortedTasks } from "../../machines/machine/sorted-tasks.ts";
import { Task } from "../../machines/machine/task.ts";
import { seededRandom } from "../../src/base/random.ts";

test("a tree that grows three levels deep and empties again agrees with a sorted list", () => {
  const random = seededRandom(1, "tree");
  const draw = (count) => Math.floor(random() * count);
  const keyOf = (task) => task.remainingTicks / task.weight;
  const sum = (tasks, of) => tasks.reduce((total, task) => total + of(task), 0);
  const tree = new SortedTasks(keyOf);
  const sorted = [];

  for (let index = 0; index < 4000 || sorted.length > 0; index++) {
    const task = new Task({ index, weight: draw(4) }, 0, 1 + draw(200), Infinity);
    const place = sorted.filter((other) => keyOf(other) <= keyOf(task)).length;
    expect(tree.aroundInRest(keyOf(task))).toEqual({
      ticksAhead: sum(sorted.slice(1, place), (other) => other.remainingTicks),
      weightBehind: sum(sorted.slice(Math.max(place, 1)), (other) => other.weight),
    });
    if (sorted.length === 0 || (index < 4000 && random() < 0.75)) {
      tree.add(task);
      sorted.splice(place, 0, task);
    } else tree.remove(sorted.splice(random() < 0.3 ? 0 : draw(sorted.length), 1)[0]);

    expect(tree.first).toBe(sorted[0]);
    expect(tree.firstFrom(keyOf(task))).toBe(sorted.find((other) => keyOf(other) >= keyOf(task)));
    if (index % 500 === 0) expect(tree.list()).toEqual(sorted);
  }
  expect(tree.list()).toEqual([]);
});
