// scripts/build-report.js writes assets.js from page/.
export const SCRIPT: string;
export const STYLE: string;
