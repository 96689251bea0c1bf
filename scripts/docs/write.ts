import { writeFileSync } from "node:fs";
import { studyJsonSchema } from "../../lib/study/input/schema.js";
import { classesPage, CLASSES_PAGE } from "./classes-page.js";

writeFileSync(CLASSES_PAGE, await classesPage());
writeFileSync("schema/study.schema.json", `${JSON.stringify(studyJsonSchema(), null, 2)}\n`);
