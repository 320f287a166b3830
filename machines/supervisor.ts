import {
  Actor,
  type ActorLogic,
  type AnyActorRef,
  type AnyEventObject,
  createActor,
  type InspectionEvent,
  type Snapshot,
} from "xstate";
import { type Inspectable, inPlainData } from "./inspection.ts";

/** State that changes only by the messages that it receives. */
export interface Receiver<Message> extends Inspectable {
  receive(message: Message): void;
}

/** An actor that takes these messages. */
export interface Address<Message> {
  readonly send: (message: Message) => void;
}

type AnyReceiver = Receiver<AnyEventObject>;

/**
 * XState actor logic for state that is updated in place. `fromTransition` would do the same job, but it makes a
 * new snapshot object for every message, and runs took 8 to 47% longer with it.
 */
const receiverLogic: ActorLogic<Snapshot<undefined> & { context: AnyReceiver }, AnyEventObject, AnyReceiver> =
  {
    getInitialSnapshot: (_, context) => ({ status: "active", output: undefined, error: undefined, context }),
    getPersistedSnapshot: (snapshot) => snapshot,
    transition(snapshot, message) {
      snapshot.context.receive(message);
      return snapshot;
    },
  };

/**
 * The parent of every actor in a run. Left to itself, XState reports an actor's error on a later timer;
 * a parent hears of it at once, and so can throw it at the sender.
 */
export class Supervisor implements AnyReceiver {
  readonly actor: AnyActorRef;
  private failure: { readonly error: unknown } | undefined = undefined;

  constructor(inspect?: (event: InspectionEvent) => void) {
    this.actor = createActor(receiverLogic, {
      id: "run",
      input: this,
      inspect: inspect && inPlainData(inspect),
    });
    this.actor.start();
  }

  /** Starts an actor that owns `state`. */
  spawn<Message extends AnyEventObject>(id: string, state: Receiver<Message>): Address<Message> {
    return createActor(receiverLogic, { id, input: state, parent: this.actor }).start();
  }

  send<Message extends AnyEventObject>(address: Address<Message>, message: Message): void {
    // An actor's own `send` is a bound copy of this method. With thousands of actors, loading it is a cache miss.
    Actor.prototype.send.call(address, message);
    if (this.failure) throw this.failure.error;
  }

  receive(event: AnyEventObject): void {
    if (event.type.startsWith("xstate.error.")) this.failure ??= { error: event.error };
  }
}
