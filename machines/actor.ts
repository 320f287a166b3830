import { type ActorLogic, type AnyActorRef, createActor, type EventObject, type Snapshot } from "xstate";

/** State that changes only by the messages that it receives. */
export interface Receiver<Message> {
  receive(message: Message): void;
}

type ReceiverSnapshot<State> = Snapshot<undefined> & { readonly context: State };

/**
 * XState actor logic for state that is updated in place. `fromTransition` copies its snapshot on
 * every message, and a queue of a million jobs cannot be copied at all.
 */
function receiverLogic<Message extends EventObject, State extends Receiver<Message>>(): ActorLogic<
  ReceiverSnapshot<State>,
  Message,
  State
> {
  return {
    getInitialSnapshot: (_, context) => ({ status: "active", output: undefined, error: undefined, context }),
    getPersistedSnapshot: (snapshot) => snapshot,
    transition(snapshot, message) {
      snapshot.context.receive(message);
      return snapshot;
    },
  };
}

/** Starts an actor that owns `state`, and returns its address. */
export function spawn<Message extends EventObject>(id: string, state: Receiver<Message>): Address<Message> {
  return new Address(createActor(receiverLogic<Message, Receiver<Message>>(), { id, input: state }));
}

/** Sends to an actor. XState would report its errors on a later timer; this throws them at the sender. */
export class Address<Message extends EventObject> {
  private failure: { readonly error: unknown } | undefined;

  constructor(private readonly actor: AnyActorRef) {
    actor.subscribe({
      error: (error: unknown) => {
        this.failure = { error };
      },
    });
    actor.start();
  }

  send(message: Message): void {
    this.actor.send(message);
    if (this.failure) throw this.failure.error;
  }
}
