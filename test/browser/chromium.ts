import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { installDebianPackages } from "../../scripts/emod/apt.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** Some systems have only a stub under these names, so each is tried. */
function onPath(): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/bin"];
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(
    (path) => existsSync(path) && spawnSync(path, ["--version"], { timeout: 60_000 }).status === 0,
  );
}

/** The path of Chromium, which is installed if there is none. */
function chromiumPath(): string {
  const known = process.env.CHROMIUM || onPath();
  if (known) return known;
  // Without a font, text has no size and counts as hidden.
  installDebianPackages(["chromium", "fonts-liberation"], "These tests need Chromium, on PATH or named by CHROMIUM.");
  const installed = onPath();
  if (!installed) throw new Error("Chromium was installed but does not start. Set CHROMIUM to one that does.");
  return installed;
}

export async function launchChromium() {
  return chromium.launch({ executablePath: chromiumPath(), args: ["--disable-gpu"] });
}
