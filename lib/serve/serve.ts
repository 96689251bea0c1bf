import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { codeOf, InputError, messageOf } from "../base/errors.js";
import { Runner } from "./runner.js";
import { requireFolder } from "./runs.js";
import { Workbooks } from "./workbooks.js";
import { runsFolder } from "../api/locate.js";

export const DEFAULT_PORT = 8470;
const LAST_PORT = 65_535;

export interface ServeOptions {
  /** 8470 by default. 0 takes any that is free. */
  port?: number;
  /** The folder in which runs are made and listed. `runs` by default. */
  runs?: string;
}

export interface Serving {
  url: string;
  /** Stops the server and any run, which can be resumed. */
  close: () => Promise<void>;
}

function unusablePort(problem: string): InputError {
  const remedy = `Give another, from 1024 to ${LAST_PORT}, or 0 for any that is free.`;
  return new InputError({ at: { option: "--port" }, problem, remedy });
}

/**
 * Offers a page, to this computer only, for checking and running workbooks.
 *
 * @example
 * const { url, close } = await serve({ port: 0, runs: "forecasts" });
 *
 * @throws {InputError} if the port or the folder cannot be used.
 */
export async function serve({ port = DEFAULT_PORT, runs = runsFolder() }: ServeOptions = {}): Promise<Serving> {
  if (!Number.isInteger(port) || port < 0 || port > LAST_PORT) throw unusablePort(`${port} cannot be a port.`);
  await requireFolder(runs);
  // Loaded late, so that other commands start no slower.
  const { routes } = await import("./routes.js");
  const uploads = await mkdtemp(join(tmpdir(), "carecast-uploads-"));
  const forgetUploads = (): Promise<void> => rm(uploads, { recursive: true, force: true });
  const runner = new Runner();
  const server = createServer(routes({ runs: resolve(runs), workbooks: new Workbooks(uploads), runner }));
  await once(server.listen(port, "127.0.0.1"), "listening").catch(async (error: unknown) => {
    await forgetUploads();
    throw unusablePort(
      codeOf(error) === "EADDRINUSE"
        ? `Port ${port} is taken, perhaps by another \`carecast serve\`.`
        : `Port ${port} cannot be opened (${codeOf(error) ?? messageOf(error)}).`,
    );
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close() {
      const closed = new Promise((done) => server.close(done));
      server.closeAllConnections();
      await closed;
      await runner.stop();
      await forgetUploads();
    },
  };
}
