// Who is answered, how much is read, and what every answer carries.
import type { IncomingMessage, ServerResponse } from "node:http";
import { CarecastError } from "../base/errors.js";

/** A request that is turned down. The page shows the message. */
export class Refusal extends CarecastError {
  override name = "Refusal";

  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Reply {
  status?: number;
  type: string;
  body: string | Uint8Array;
  headers?: Record<string, string>;
}

const HEADERS = {
  "cache-control": "no-store",
  "content-security-policy":
    "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

export function notFound(): Refusal {
  return new Refusal(404, "There is nothing at this address.");
}

export function json(value: unknown, status = 200): Reply {
  return { status, type: "application/json", body: JSON.stringify(value) };
}

export function send(response: ServerResponse, { status = 200, type, body, headers }: Reply): void {
  response.writeHead(status, { ...HEADERS, "content-type": type, ...headers }).end(body);
}

/** Any site can send a browser to loopback. Host gives away a name pointed here, and Origin a form or a script. */
export function requireOwnOrigin({ headers: { host, origin }, method, socket }: IncomingMessage): void {
  const ownHosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  const isOwnOrigin = origin === undefined ? method === "GET" : origin === `http://${host}`;
  if (!ownHosts.includes(host ?? "") || !isOwnOrigin) throw new Refusal(403, "Carecast answers only its own page.");
}

export function readBody(request: IncomingMessage, mostBytes: number, tooLarge: string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers["content-length"]) > mostBytes) return reject(new Refusal(413, tooLarge));
    const chunks: Buffer[] = [];
    let bytes = 0;
    // The excess is read and dropped, since a browser that is cut off never sees the answer.
    request.on("data", (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= mostBytes) chunks.push(chunk);
      else reject(new Refusal(413, tooLarge));
    });
    request.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}
