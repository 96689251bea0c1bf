// Bundles each Lambda, with the AWS SDK inside, so that what is tested is what is deployed.
import { readFile } from "node:fs/promises";
import { build } from "esbuild";

/** Replaces the modules that match `filter` by the code that `source` gives, in which `leftOut()` fails. */
function replace(filter, source) {
  const namespace = `left-out ${filter.source}`;
  return {
    name: "replace",
    setup(bundler) {
      bundler.onResolve({ filter }, ({ path }) => ({ path, namespace }));
      bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: `function leftOut() { throw new Error(${JSON.stringify(`${path} is not part of this function.`)}); }
          ${source}`,
      }));
    },
  };
}

/** For modules that are loaded on demand: loading fails. */
const without = (filter) => replace(filter, "leftOut();");

/** For modules that are loaded at the start: using an export fails, and importing any other stops the build. */
const withoutExports = (filter, names) =>
  replace(filter, `export { ${names.map((name) => `leftOut as ${name}`).join(", ")} };`);

// A Lambda's credentials are in its environment, and only the plan reads users' files.
const OTHER_CREDENTIALS =
  /^@aws-sdk\/credential-provider-(sso|ini|process|web-identity|http|login)$|^@smithy\/credential-provider-imds$/;
const READERS = /\/input\/reader\.js$/;

/**
 * The SDK describes every S3 command in one module, with keys such as `[_h]` that esbuild takes for side effects.
 * Spelling them out changes no value, and lets it drop the commands that are not imported.
 */
const shakeSchemas = {
  name: "shake-schemas",
  setup(bundler) {
    bundler.onLoad({ filter: /client-s3[\\/]dist-es[\\/]schemas[\\/].*\.js$/ }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      const strings = new Map(
        [...source.matchAll(/^const (_\w+) = ("\w+");$/gm)].map(([, name, text]) => [name, text]),
      );
      return {
        contents: source.replaceAll(/(?<=[{,] )\[(_\w+)\]:/g, (key, name) =>
          strings.has(name) ? `${strings.get(name)}:` : key,
        ),
      };
    });
  },
};

/** Carecast and the SDK import their whole package.json for the sake of its version. */
const versionsOnly = {
  name: "versions-only",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]package\.json$/ }, async ({ path }) => {
      const { name, version } = JSON.parse(await readFile(path, "utf8"));
      if (name !== "carecast" && name !== "@aws-sdk/client-s3") return undefined;
      return {
        contents: `export default new Proxy(${JSON.stringify({ version })}, {
          get(kept, key) {
            if (key in kept) return kept[key];
            throw new Error(String(key) + " of package.json is not part of this function.");
          },
        });`,
      };
    });
  },
};

const EVERY_FUNCTION = [
  without(OTHER_CREDENTIALS),
  shakeSchemas,
  versionsOnly,
  // Of S3's commands only SelectObjectContent has an event stream, but every client sets up for one.
  replace(
    /^@smithy\/core\/event-streams$/,
    `export const resolveEventStreamSerdeConfig = (config) => config;
    export { leftOut as eventStreamSerdeProvider, leftOut as EventStreamSerde };`,
  ),
  // These stand in where node:crypto lacks the hash.
  withoutExports(/^\.\/(.*\/)?(Md5|Sha1|Sha256)Js$/, ["Md5Js", "Sha1Js", "Sha256Js"]),
  // For web streams. Bodies are sent as bytes, and received as Node streams.
  withoutExports(/^\.\/(sdk-stream-mixin|createChecksumStream|getAwsChunkedEncodingStream)\.browser$/, [
    "sdkStreamMixin",
    "createChecksumStream",
    "getAwsChunkedEncodingStream",
  ]),
];

// The plan checks and describes the input, and the aggregate compares it with an earlier run's.
const INPUT_HANDLING = withoutExports(/^\.\/(check|checks\/workbook|assumptions|input-values)\.js$/, [
  "checkStudy",
  "checkWorkbook",
  "describeAssumptions",
  "workbookValues",
]);

export async function buildFunctions(shared) {
  const bundle = (names, plugins) =>
    build({
      ...shared,
      entryPoints: Object.fromEntries(names.map((name) => [`${name}/index`, `functions/${name}.ts`])),
      outdir: "dist/functions",
      outExtension: { ".js": ".mjs" },
      target: "node24",
      minify: true,
      plugins: [...EVERY_FUNCTION, ...plugins],
    });
  await Promise.all([
    bundle(["plan"], []),
    bundle(["aggregate"], [without(READERS)]),
    bundle(["trial", "reduce"], [without(READERS), INPUT_HANDLING]),
  ]);
}
