import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { CLASSES_PAGE, classesPage } from "../../scripts/docs/classes-page.js";
import { ROOT } from "../support/files.js";

const read = (path: string) => readFileSync(path, "utf8");
const anchorsOf = (page: string) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

it("has a page of classes that is up to date", async () => {
  expect(read(CLASSES_PAGE) === (await classesPage()), "The page is stale. Run `npm run docs`.").toBe(true);
});

it("links only to files and headings that exist", () => {
  const names = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  const broken = [join(ROOT, "README.md"), ...names.map((name) => join(ROOT, "docs", name))].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
