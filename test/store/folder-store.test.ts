import { readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { afterEach, expect, it, vi } from "vitest";
import { FolderStore } from "../../lib/store/folder-store.js";
import { scratch } from "../support/files.js";

afterEach(() => vi.restoreAllMocks());

it("lets only the first of two writers claim a name", async () => {
  const store = new FolderStore(scratch());
  const claims = await Promise.all(["one", "two"].map((text) => store.put("a/b", text, { ifAbsent: true })));
  expect(claims.filter(Boolean)).toHaveLength(1);
  expect(String(await store.get("a/b"))).toBe(claims[0] ? "one" : "two");
  expect(readdirSync(store.location)).toEqual(["a"]);
});

it("shows nothing of a file until its writer closes", async () => {
  const store = new FolderStore(scratch());
  const writer = await store.writer("tables/t.csv");
  await writer.write(Buffer.from("abcdef"));
  expect(await store.list("tables/")).toEqual([]);
  await writer.close();
  const target = new Uint8Array(10);
  expect(await store.readInto("tables/t.csv", 4, target)).toBe(2);
  expect(await store.readInto("tables/none.csv", 0, target)).toBeUndefined();
});

it.each(["../out", "a/../../out", "/etc/passwd", "a\\..\\b"])("refuses the key %s", async (key) => {
  await expect(new FolderStore(scratch()).put(key, "x")).rejects.toThrow(/cannot be the name/);
});

it("says that the disk is full, keeps the old file, and leaves no piece behind", async () => {
  const store = new FolderStore(scratch());
  await store.put("run.json", "old");
  const handle = await open(import.meta.filename);
  vi.spyOn(Object.getPrototypeOf(handle), "writeFile").mockRejectedValue(
    Object.assign(new Error("write"), { code: "ENOSPC" }),
  );
  await handle.close();
  await expect(store.put("run.json", "new")).rejects.toThrow(/is full\. Free some space/);
  expect(String(await store.get("run.json"))).toBe("old");
  expect(readdirSync(store.location)).toEqual(["run.json"]);
});
