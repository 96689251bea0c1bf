import { SingleBar } from "cli-progress";
import type { Progress } from "../run/progress.js";
import { LENDS_THREAD } from "../run/own-thread.js";
import { waveLine } from "./fit-result.js";
import { tell } from "./terminal.js";

export interface Watch {
  onProgress: (progress: Progress) => void;
  signal: AbortSignal;
  [LENDS_THREAD]: true;
}

/** Does long work with a progress bar on a terminal, and lets Ctrl-C stop it in good order. */
export async function watched<T>(work: (watch: Watch) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  // Only once, so that a second Ctrl-C ends the process at once.
  process.once("SIGINT", stop).once("SIGTERM", stop);
  const display = new ProgressDisplay();
  try {
    return await work({
      onProgress: (progress) => display.show(progress),
      signal: controller.signal,
      [LENDS_THREAD]: true,
    });
  } finally {
    display.close();
    process.off("SIGINT", stop).off("SIGTERM", stop);
  }
}

const LOG_EVERY_MS = 30_000;
const LABELS = { fit: "Fit      ", trials: "Trials   ", summary: "Intervals" };

class ProgressDisplay {
  private bar: SingleBar | undefined;
  private start: (Progress & { time: number }) | undefined;
  private lastLogged = Date.now();
  private wavesTold = 0;

  show(progress: Progress): void {
    const { stage, done, total, fit } = progress;
    for (const wave of fit?.done.slice(this.wavesTold) ?? []) {
      this.close();
      tell(waveLine(wave, fit!.waves));
      this.wavesTold++;
    }
    if (this.start?.stage !== stage) this.start = { ...progress, time: Date.now() };
    const secondsLeft = (((Date.now() - this.start.time) / 1000) * (total - done)) / (done - this.start.done);
    const label = LABELS[stage];
    const detail = [
      stage !== "summary"
        ? `${done.toLocaleString("en-US")} of ${total.toLocaleString("en-US")}`
        : `${Math.floor(100 * done)}%`,
      ...(Number.isFinite(secondsLeft) ? [`${duration(Math.ceil(secondsLeft))} left`] : []),
    ].join(", ");

    if (process.stderr.isTTY) {
      if (!this.bar) {
        this.bar = new SingleBar({
          format: "{label} [{bar}] {detail}",
          barsize: 30,
          clearOnComplete: true,
          linewrap: true,
          gracefulExit: false,
        });
        this.bar.start(1, done / total, { label, detail });
      }
      this.bar.update(done / total, { label, detail });
    } else if (Date.now() - this.lastLogged > LOG_EVERY_MS) {
      this.lastLogged = Date.now();
      tell(`${label.trim()}: ${detail}`);
    }
  }

  close(): void {
    this.bar?.stop();
    this.bar = undefined;
  }
}

export function duration(seconds: number): string {
  if (seconds < 90) return `${Number(seconds.toFixed(seconds < 10 ? 1 : 0))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
