// Installs and starts MiniStack, an AWS emulator that needs no Docker.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, openSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { delimiter, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packageFile } from "../../lib/base/package-root.js";

const VERSION = "1.5.33";

export interface Emulator {
  endpoint: string;
  /** Points an AWS client at the emulator, and keeps it from any real account. */
  env: Record<string, string>;
  log: string;
  stop(): Promise<void>;
}

function install(): string {
  mkdirSync(packageFile(".tools"), { recursive: true });
  const folder = join(realpathSync(packageFile(".tools")), `ministack-${VERSION}`);
  const stamp = join(folder, "installed");
  // Python's launchers hold the path that they were made at, so a moved project needs them made again.
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== folder) {
    console.error(`Installing MiniStack ${VERSION}, which needs Python 3.10 or later…`);
    execFileSync(process.env.PYTHON ?? "python3", ["-m", "venv", "--clear", folder], { stdio: "inherit" });
    execFileSync(
      join(folder, "bin/pip"),
      ["install", "--quiet", "--disable-pip-version-check", `ministack==${VERSION}`],
      { stdio: "inherit" },
    );
    writeFileSync(stamp, folder);
  }
  return join(folder, "bin/ministack");
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export function dummyAwsEnv(endpoint: string): Record<string, string> {
  return {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_REGION: "us-east-1",
    AWS_ACCESS_KEY_ID: "test",
    AWS_SECRET_ACCESS_KEY: "test",
    AWS_SESSION_TOKEN: "",
    AWS_PROFILE: "",
    AWS_CONFIG_FILE: "/nonexistent",
    AWS_SHARED_CREDENTIALS_FILE: "/nonexistent",
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
  };
}

/** The Lambdas inherit the emulator's environment: `lambdaEnv` is added to it, and `node` is what runs them. */
export async function startEmulator(
  node: string = process.execPath,
  lambdaEnv: Record<string, string> = {},
): Promise<Emulator> {
  const program = install();
  const port = await freePort();
  const endpoint = `http://127.0.0.1:${port}`;
  const env = dummyAwsEnv(endpoint);
  const log = packageFile(".tools", "ministack.log");
  const output = openSync(log, "w");
  // In a process group of its own, so that stopping it also ends the Lambdas that it started.
  const child = spawn(program, [], {
    detached: true,
    stdio: ["ignore", output, output],
    env: {
      PATH: dirname(node) + delimiter + process.env.PATH,
      ...env,
      ...lambdaEnv,
      BIND_HOST: "127.0.0.1",
      GATEWAY_PORT: String(port),
      LAMBDA_EXECUTOR: "local",
      SFTP_ENABLED: "0",
      IOT_MTLS_ENABLED: "0",
      DOCKER_HOST: "unix:///nonexistent",
      SFN_WAIT_SCALE: "0",
    },
  });
  const exited = once(child, "exit");
  const kill = (): void =>
    void (child.exitCode === null && child.signalCode === null && process.kill(-child.pid!, "SIGKILL"));
  process.once("exit", kill);

  for (let tries = 0; !(await fetch(`${endpoint}/_ministack/health`).catch(() => undefined))?.ok; tries++) {
    if (child.exitCode !== null || tries === 600) throw new Error(`MiniStack did not start. See ${log}.`);
    await sleep(100);
  }
  return {
    endpoint,
    env,
    log,
    async stop() {
      kill();
      await exited;
    },
  };
}
