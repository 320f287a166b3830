import type { ActorRefLike, AnyEventObject, InspectionEvent, Snapshot } from "xstate";

/** An actor as an inspector sees it: a word for its state, and facts in plain data, with times in time units. */
export interface InspectorView {
  readonly value?: string;
  readonly context: object;
}

export interface Inspectable {
  /** Returns a fresh copy of the state. It is called only when a run is inspected. */
  inspectorView?(): InspectorView;
}

/**
 * Passes inspection events on with plain copies of their snapshots and messages. The actors' own are updated in
 * place and lead to the whole run, and an inspector may keep an event for later, or send it to another process.
 */
export function inPlainData(inspect: (event: InspectionEvent) => void): (event: InspectionEvent) => void {
  const refs = new WeakMap<ActorRefLike, ActorRefLike>();

  function plainRef(actor: ActorRefLike): ActorRefLike {
    const getSnapshot = (): unknown => actor.getSnapshot() && plainSnapshot(actor.getSnapshot());
    if (!refs.has(actor)) refs.set(actor, Object.create(actor, { getSnapshot: { value: getSnapshot } }));
    return refs.get(actor)!;
  }

  return (event) =>
    inspect({
      ...event,
      actorRef: plainRef(event.actorRef),
      ...("sourceRef" in event && event.sourceRef && { sourceRef: plainRef(event.sourceRef) }),
      ...("event" in event && { event: plainMessage(event.event) }),
      ...("snapshot" in event && { snapshot: plainSnapshot(event.snapshot) }),
    } as InspectionEvent);
}

function plainSnapshot(snapshot: Snapshot<unknown> & { value?: string; context?: Inspectable }): object {
  const { status, value, context } = snapshot;
  return { status, ...(value && { value }), context: {}, ...context?.inspectorView?.() };
}

/** A job is given by its number, as in the log. */
function plainMessage({ type, job = undefined, task = job, rejection }: AnyEventObject): AnyEventObject {
  return {
    type,
    ...(task !== undefined && { job: task.index ?? task }),
    ...(rejection && { reason: rejection.reason }),
  };
}
