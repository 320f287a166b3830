import { CHUNK_EVENTS, packChunk } from "../../src/viewer/model/event-store.ts";
import { Recording } from "../../src/viewer/model/recording.ts";
import { indexingOf } from "../../src/viewer/page/views/registry.ts";

/** Indexes a run's events as the page does. */
export function record(events) {
  const recording = new Recording(packChunk(events.slice(0, CHUNK_EVENTS)), indexingOf);
  for (let seq = CHUNK_EVENTS; seq < events.length; seq += CHUNK_EVENTS) {
    recording.append(packChunk(events.slice(seq, seq + CHUNK_EVENTS)));
  }
  recording.finish();
  return recording;
}
