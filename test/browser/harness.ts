import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll } from "vitest";
import { launchChromium } from "./chromium.js";

export interface OpenedPage {
  page: Page;
  /** Console errors and uncaught exceptions, in this page and in any that it opens. */
  errors: string[];
  /** The addresses of requests that would have left the page's own origin. None is sent. */
  outsideRequests: string[];
}

const LOCAL_SCHEMES = ["file:", "data:", "blob:"];
const LOOPBACK_HOSTS = ["127.0.0.1", "localhost", "[::1]"];

let launched: Promise<Browser> | undefined;

function browser(): Promise<Browser> {
  return (launched ??= launchChromium());
}

// An installation takes minutes, which must not count against the first test.
beforeAll(async () => void (await browser()), 900_000);
afterAll(async () => {
  await (await launched)?.close();
  launched = undefined;
});

/** Opens a page in real Chromium. It is closed when the test file ends. */
export async function openPage(url: string | URL, { width = 1280 }: { width?: number } = {}): Promise<OpenedPage> {
  const home = new URL(url);
  const isOwn = ({ protocol, hostname, origin }: URL): boolean =>
    LOCAL_SCHEMES.includes(protocol) || (origin === home.origin && LOOPBACK_HOSTS.includes(hostname));
  const errors: string[] = [];
  const outsideRequests: string[] = [];
  const context = await (await browser()).newContext({ viewport: { width, height: 900 }, locale: "en-GB" });
  context.on("console", (message) => {
    if (message.type() === "error") errors.push(message.text());
  });
  context.on("weberror", (thrown) => errors.push(thrown.error().message));
  await context.route(
    (address) => !isOwn(address),
    (route) => {
      outsideRequests.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  await page.goto(home.href);
  return { page, errors, outsideRequests };
}
