/** The WebAssembly module, in base 64 so that any bundler embeds it. scripts/build.js writes binary.js. */
export const BINARY: string;
