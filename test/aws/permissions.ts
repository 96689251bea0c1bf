// The emulator does not enforce IAM, so what the Lambdas asked of S3 is held against what their roles allow.
import { ACCESS, RESULTS } from "../../infra/access.js";
import type { Seen } from "./s3-proxy.js";

function isAmong(key: string, patterns: readonly string[] = []) {
  return patterns.some((pattern) => new RegExp(`^${pattern.replaceAll(".", "\\.").replaceAll("*", ".*")}$`).test(key));
}

export function forbiddenAmong(requests: readonly Seen[]): string[] {
  return requests.flatMap(({ method, path, caller }) => {
    const access = ACCESS[caller as keyof typeof ACCESS];
    const key = decodeURIComponent(path.split("/").slice(2).join("/"));
    const allowed = {
      GET: access?.read,
      HEAD: access?.read,
      PUT: access?.write,
      POST: access?.write,
      DELETE: access?.delete,
    }[method];
    const isAllowed = key === "" ? access?.lists : isAmong(key, allowed);
    return isAllowed ? [] : [`${caller}: ${method} ${key}`];
  });
}

export function isOpenToReaders(key: string) {
  return isAmong(key, RESULTS);
}
