import { Bucket } from "../lib/cloud/bucket.js";
import { messageOf } from "../lib/errors.js";
import { newS3Client } from "../lib/store/s3-client.js";

const bucket = new Bucket(newS3Client(), process.env.CARECAST_BUCKET ?? "");

type Details = Record<string, unknown>;

/** Makes a Lambda handler of a step, and logs one line of JSON for each invocation. */
export function handlerFor<Event, Result>(
  step: string,
  perform: (bucket: Bucket, event: Event) => Promise<Result>,
  describe: (event: Event, result?: Result) => Details & { runId: string | undefined },
): (event: Event) => Promise<Result> {
  return async (event) => {
    const start = performance.now();
    const line = (details: Details): string =>
      JSON.stringify({ step, ...details, milliseconds: Math.round(performance.now() - start) });
    try {
      const result = await perform(bucket, event);
      console.log(line(describe(event, result)));
      return result;
    } catch (error) {
      console.error(line({ ...describe(event), error: messageOf(error) }));
      throw error;
    }
  };
}
