// Installs EMOD, which judges the campaign engine's behaviour and is its peer for speed. The product never needs it.
import { execFileSync, spawnSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { packageFile } from "../../lib/base/package-root.js";
import { installDebianPackages, persist } from "./apt.js";

export const EMOD_VERSION = "2.37.0";
const LIBPYTHON = "libpython3.13.so.1.0";
const DEBIAN_PACKAGES = ["libmpich12", "libsnappy1v5", "libsqlite3-0"];

export interface Emod {
  program: string;
  /** The file that gives every setting's default. */
  schema: string;
  env: NodeJS.ProcessEnv;
}

/** EMOD is linked to Python's shared library, so a Python 3.13 that was built without one is of no use. */
function findPython(): { python: string; libraries: string } {
  const versions = join(process.env.PYENV_ROOT ?? join(homedir(), ".pyenv"), "versions");
  const fromPyenv = (existsSync(versions) ? readdirSync(versions) : [])
    .filter((version) => version.startsWith("3.13"))
    .map((version) => join(versions, version, "bin/python3"));
  const question = "import sys, sysconfig; print(sysconfig.get_config_var('LIBDIR')); print(sys.base_prefix + '/lib')";
  for (const python of [process.env.PYTHON ?? [], "python3.13", "python3", fromPyenv].flat()) {
    const { status, stdout } = spawnSync(python, ["-c", question], { encoding: "utf8" });
    const libraries = status === 0 && stdout.split("\n").find((folder) => existsSync(join(folder, LIBPYTHON)));
    if (libraries) return { python, libraries };
  }
  throw new Error(`EMOD needs Python 3.13 with ${LIBPYTHON}. Run \`pyenv install 3.13\`, or set PYTHON to one.`);
}

/** The folder appears whole or not at all, so an interrupted download is never taken for an installation. */
function download(python: string, folder: string): void {
  console.error(`Installing EMOD ${EMOD_VERSION}…`);
  mkdirSync(dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  try {
    const [wheel, unpacked] = [join(scratch, "wheel"), join(scratch, "unpacked")];
    execFileSync(python, ["-m", "venv", join(scratch, "venv")], { stdio: ["ignore", 2, 2] });
    const options = ["--quiet", "--disable-pip-version-check", "--no-deps", "--upgrade", "--target", wheel];
    persist(join(scratch, "venv/bin/python"), ["-m", "pip", "install", ...options, `emod-hiv==${EMOD_VERSION}`]);
    mkdirSync(unpacked);
    for (const [archive, name] of [
      ["Eradication.zip", "Eradication"],
      ["schema.zip", "schema.json"],
    ])
      writeFileSync(join(unpacked, name), unzipSync(readFileSync(join(wheel, "emod_hiv", archive)))[name]);
    chmodSync(join(unpacked, "Eradication"), 0o755);
    if (!existsSync(folder)) renameSync(unpacked, folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function missingLibraries({ program, env }: Emod): string[] {
  return spawnSync("ldd", [program], { env, encoding: "utf8" }).stdout.match(/\S+(?= => not found)/g) ?? [];
}

/** Does only what is still to be done. */
export function installEmod(): Emod {
  if (process.platform !== "linux" || process.arch !== "x64") throw new Error("This EMOD runs on x86-64 Linux only.");
  const { python, libraries } = findPython();
  const folder = packageFile(".tools", `emod-${EMOD_VERSION}`);
  if (!existsSync(folder)) download(python, folder);
  const emod = {
    program: join(folder, "Eradication"),
    schema: join(folder, "schema.json"),
    env: {
      PATH: process.env.PATH,
      LD_LIBRARY_PATH: [libraries, process.env.LD_LIBRARY_PATH].filter(Boolean).join(":"),
      // Keeps MPI on the loopback interface.
      UCX_TLS: "self,sm,tcp",
      UCX_NET_DEVICES: "lo",
    },
  };
  const missing = missingLibraries(emod);
  if (missing.length > 0) installDebianPackages(DEBIAN_PACKAGES, `EMOD needs ${missing.join(", ")}.`);
  const stillMissing = missingLibraries(emod);
  if (stillMissing.length > 0) throw new Error(`EMOD cannot start without ${stillMissing.join(", ")}.`);
  return emod;
}
