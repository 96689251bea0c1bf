// Loaded into every thread of a process under test. It counts their file operations together, and dies at the planned ones.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");
const { getEnvironmentData, isMainThread, setEnvironmentData } = require("node:worker_threads");

const { processAt, workersAt, log } = JSON.parse(process.env.KILL_PLAN);
if (isMainThread) setEnvironmentData("counts", new Int32Array(new SharedArrayBuffer(8)));
const counts = getEnvironmentData("counts");

function victim() {
  if (Atomics.add(counts, 0, 1) === processAt) return "process";
  return !isMainThread && workersAt.includes(Atomics.add(counts, 1, 1)) ? "worker" : undefined;
}

function kill(who, where) {
  if (!who) return;
  fs.appendFileSync(log, `${who} ${where}\n`);
  if (who === "worker") process.exit(1);
  process.kill(process.pid, "SIGKILL");
}

for (const name of ["open", "rename", "link", "rm", "readdir"]) {
  const real = fs.promises[name];
  fs.promises[name] = async (...given) => {
    kill(victim(), name);
    const result = await real(...given);
    if (name === "open") dieWhileWriting(result);
    return result;
  };
}

function dieWhileWriting(file) {
  const real = file.writeFile.bind(file);
  file.writeFile = async (bytes) => {
    const who = victim();
    await real(who ? bytes.subarray(0, bytes.length >> 1) : bytes);
    kill(who, "write");
  };
}

syncBuiltinESMExports();
