// What a thread of the pool can be asked to do.
export { default } from "./sweep/thread.ts";
export { trial } from "./trials/thread.ts";
