// Bundles each Lambda, with the AWS SDK inside, so that what is tested is what is deployed.
import { build } from "esbuild";

/** Replaces the modules that match `filter` by one that fails on use. */
function without(filter) {
  return {
    name: "without",
    setup(bundler) {
      bundler.onResolve({ filter }, ({ path }) => ({ path, namespace: "left-out" }));
      bundler.onLoad({ filter: /./, namespace: "left-out" }, ({ path }) => ({
        contents: `throw new Error(${JSON.stringify(`${path} is not part of this function.`)});`,
      }));
    },
  };
}

// A Lambda's credentials are in its environment, and only the plan reads users' files.
const OTHER_CREDENTIALS =
  /^@aws-sdk\/credential-provider-(sso|ini|process|web-identity|http|login)$|^@smithy\/credential-provider-imds$/;
const READERS = /\/input\/reader\.js$/;

export async function buildFunctions(shared) {
  const bundle = (names, plugins) =>
    build({
      ...shared,
      entryPoints: Object.fromEntries(names.map((name) => [`${name}/index`, `functions/${name}.ts`])),
      outdir: "dist/functions",
      outExtension: { ".js": ".mjs" },
      target: "node24",
      minify: true,
      plugins,
    });
  await Promise.all([
    bundle(["plan"], [without(OTHER_CREDENTIALS)]),
    bundle(["trial", "reduce", "aggregate"], [without(OTHER_CREDENTIALS), without(READERS)]),
  ]);
}
