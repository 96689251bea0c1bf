// Installs the locked dependencies unless they are already in place, so that a fresh clone needs only Node.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const stamp = "node_modules/.installed-lock";
const lock = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  console.error("Installing dependencies…");
  // `npm ci` empties node_modules first, which would pull a running `npx cdk` from under itself.
  const command = existsSync("node_modules") ? "install --no-save" : "ci";
  execSync(`npm ${command} --include=dev --ignore-scripts`, { stdio: ["ignore", process.stderr, process.stderr] });
  writeFileSync(stamp, lock);
}
