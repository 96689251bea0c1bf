import { installEmod } from "./install.js";

console.error(`EMOD is at ${installEmod().program}.`);
