import type { BatchRequest } from "./scheduler.ts";

/** What the tree reads of a job. `index` breaks ties, and no two may share one. */
type Request = Pick<BatchRequest, "index" | "requestedTicks">;

class Node<Job extends Request> {
  left: Node<Job> | undefined = undefined;
  right: Node<Job> | undefined = undefined;
  readonly priority: number;
  /** These two are copied from the job, so that a walk down the tree does not miss the cache for each job too. */
  readonly index: number;
  readonly ticks: number;
  /** The least requested time in the subtree. */
  shortest: number;

  constructor(
    readonly job: Job,
    readonly key: number,
  ) {
    // The priority is a hash, since drawing it from the run's generator would change the numbers that a policy
    // draws.
    const mixed = Math.imul(job.index ^ (job.index >>> 15), 0x2c1b3c6d);
    this.priority = Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) >> 2;
    this.index = job.index;
    this.ticks = job.requestedTicks;
    this.shortest = job.requestedTicks;
  }

  precedes(key: number, { index }: Job): boolean {
    return this.key < key || (this.key === key && this.index < index);
  }

  /** Brings `shortest` up to date. */
  updated(): this {
    const { left, right, ticks } = this;
    this.shortest = Math.min(ticks, left?.shortest ?? Infinity, right?.shortest ?? Infinity);
    return this;
  }
}

/** Jobs by a key and then by arrival: a treap, that can also find the first job short enough to backfill. */
export class RequestTree<Job extends Request = BatchRequest> {
  private root: Node<Job> | undefined = undefined;

  /** A job's key may not change while it is in the tree. */
  constructor(private readonly keyOf: (job: NoInfer<Job>) => number) {}

  get isEmpty(): boolean {
    return this.root === undefined;
  }

  get first(): Job | undefined {
    let node = this.root;
    while (node?.left) node = node.left;
    return node?.job;
  }

  add(job: Job): void {
    this.root = inserted(this.root, new Node(job, this.keyOf(job)));
  }

  remove(job: Job): void {
    this.root = erased(this.root!, this.keyOf(job), job);
  }

  /** The first job that requested at most this long. */
  firstWithin(ticks: number): Job | undefined {
    let node = this.root;
    if (!node || node.shortest > ticks) return undefined;
    for (;;) {
      if (node.left && node.left.shortest <= ticks) node = node.left;
      else if (node.ticks <= ticks) return node.job;
      else node = node.right as Node<Job>;
    }
  }
}

function inserted<Job extends Request>(node: Node<Job> | undefined, added: Node<Job>): Node<Job> {
  if (!node) return added;
  const isRight = node.precedes(added.key, added.job);
  const child = inserted(isRight ? node.right : node.left, added);
  const rises = child.priority > node.priority;
  if (isRight) node.right = rises ? child.left : child;
  else node.left = rises ? child.right : child;
  if (!rises) {
    node.shortest = Math.min(node.shortest, added.ticks);
    return node;
  }
  if (isRight) child.left = node.updated();
  else child.right = node.updated();
  return child.updated();
}

function erased<Job extends Request>(node: Node<Job>, key: number, job: Job): Node<Job> | undefined {
  if (node.job === job) return joined(node.left, node.right);
  if (node.precedes(key, job)) node.right = erased(node.right!, key, job);
  else node.left = erased(node.left!, key, job);
  // The least time stands if the job did not have it, or if this node has it too.
  return job.requestedTicks > node.shortest || node.ticks === node.shortest ? node : node.updated();
}

function joined<Job extends Request>(
  left: Node<Job> | undefined,
  right: Node<Job> | undefined,
): Node<Job> | undefined {
  if (!left || !right) return left ?? right;
  if (left.priority > right.priority) {
    left.right = joined(left.right, right);
    return left.updated();
  }
  right.left = joined(left, right.left);
  return right.updated();
}
