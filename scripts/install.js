// Installs the locked dependencies unless they are already in place, so that a fresh clone needs only Node.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const stamp = "node_modules/.installed-lock";
const lock = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  console.error("Installing dependencies…");
  execSync("npm ci --include=dev --ignore-scripts", { stdio: ["ignore", process.stderr, process.stderr] });
  writeFileSync(stamp, lock);
}
