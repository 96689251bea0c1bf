import { writeFileSync } from "node:fs";
import { PARTS } from "../../lib/registry/registry.js";
import { studyJsonSchema } from "../../lib/study/input/language.js";
import { classesPage, CLASSES_PAGE } from "./classes-page.js";

writeFileSync(CLASSES_PAGE, await classesPage());
writeFileSync("schema/study.schema.json", `${JSON.stringify(await studyJsonSchema(PARTS), null, 2)}\n`);
