// Installs what the suites need on a new Debian machine.
import { spawnSync } from "node:child_process";

/** Runs a command that needs the network, which may fail for a moment. */
export function persist(command: string, args: string[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  for (let tries = 1; spawnSync(command, args, { stdio: ["ignore", 2, 2], env }).status !== 0; tries++)
    if (tries === 3) throw new Error(`\`${command} ${args.join(" ")}\` failed three times.`);
}

/** `need` is a sentence that says why, for whoever has to install the packages by hand. */
export function installDebianPackages(packages: string[], need: string): void {
  if (process.getuid?.() !== 0 || spawnSync("apt-get", ["--version"]).status !== 0)
    throw new Error(`${need} On Debian: sudo apt-get install ${packages.join(" ")}`);
  console.error(`Installing ${packages.join(", ")}…`);
  // One source that cannot be reached fails the update, though the others may have all that is needed.
  spawnSync("apt-get", ["update", "-qq"], { stdio: ["ignore", 2, 2] });
  const options = ["-qq", "--yes", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=120"];
  persist("apt-get", ["install", ...options, ...packages]);
}
