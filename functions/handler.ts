import { Bucket } from "../lib/cloud/bucket.js";
import { isRefusedMemory } from "../lib/cloud/memory.js";
import { OUT_OF_MEMORY, SLOW_DOWN } from "../lib/cloud/protocol.js";
import { messageOf } from "../lib/base/errors.js";
import { isSlowDown, newS3Client } from "../lib/store/s3-client.js";

// About a minute. Waiting here is paid for, and the state machine waits for nothing.
const SLOW_DOWN_ROUNDS = 5;

const bucket = new Bucket(newS3Client({}, SLOW_DOWN_ROUNDS), process.env.CARECAST_BUCKET ?? "");

type Details = Record<string, unknown>;

/** Makes a Lambda handler of a step, and logs one record for each invocation. */
export function handlerFor<Event, Result>(
  step: string,
  perform: (bucket: Bucket, event: Event) => Promise<Result>,
  describe: (event: Event, result?: Result) => Details & { runId: string | undefined },
): (event: Event) => Promise<Result> {
  return async (event) => {
    const start = performance.now();
    // Lambda keeps the fields of an object that is logged alone, and would quote a string of JSON.
    const record = (details: Details): Details => ({
      step,
      ...details,
      milliseconds: Math.round(performance.now() - start),
    });
    try {
      const result = await perform(bucket, event);
      console.log(record(describe(event, result)));
      return result;
    } catch (thrown) {
      const error = namedForRetry(thrown);
      console.error(record({ ...describe(event), errorType: (error as Error)?.name, error: messageOf(error) }));
      throw error;
    }
  };
}

/** The state machine decides what to try again by an error's name alone. */
function namedForRetry(error: unknown): unknown {
  const name = isSlowDown(error) ? SLOW_DOWN : isRefusedMemory(error) && OUT_OF_MEMORY;
  return name ? Object.assign(new Error(messageOf(error), { cause: error }), { name }) : error;
}
