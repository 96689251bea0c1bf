import { writeFileSync } from "node:fs";
import { classesPage, CLASSES_PAGE } from "./classes-page.js";

writeFileSync(CLASSES_PAGE, await classesPage());
