// Bundles each Lambda, with the AWS SDK inside, so that what is tested is what is deployed.
import { readFile, rm } from "node:fs/promises";
import { brotliCompressSync } from "node:zlib";
import { build } from "esbuild";
import { campaignsApart } from "./build-campaigns-apart.js";
import { forOrdinaryBuckets, rulesIn, sourceOf } from "./build-endpoint-rules.js";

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
        resolveDir: import.meta.dirname,
      }));
    },
  };
}

/** For modules that are loaded on demand: loading fails. */
const without = (filter) => replace(filter, "leftOut();");

/** For modules that are loaded at the start: using an export fails, and importing any other stops the build. */
const withoutExports = (filter, names) =>
  replace(filter, `export { ${names.map((name) => `leftOut as ${name}`).join(", ")} };`);

/** For a class, in a module of its name, that every client constructs but ours never calls on. */
const withoutMethods = (name, methods) =>
  replace(new RegExp(`/${name}$`), `export class ${name} { ${methods.map((one) => `${one} = leftOut;`).join(" ")} }`);

// Only the plan reads users' files.
const READERS = /\/input\/(reader|recognise|study)\.js$/;

// Errors of commands and options that are not used. One without a class is still thrown, with its name and status.
const OTHER_ERRORS =
  /^n0_registry\.registerError\((?!(AccessDenied|InvalidObjectState|NoSuch(Bucket|Key|Upload)|NotFound)\$).*$/gm;

/**
 * The SDK describes every S3 command in one module, with keys such as `[_h]` that esbuild takes for side effects.
 * Spelling them out changes no value, and lets it drop the commands that are not imported.
 */
const shakeSchemas = {
  name: "shake-schemas",
  setup(bundler) {
    bundler.onLoad({ filter: /client-s3[\\/]dist-es[\\/]schemas[\\/].*\.js$/ }, async ({ path }) => {
      const source = (await readFile(path, "utf8")).replaceAll(OTHER_ERRORS, "");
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

const shakeEndpointRules = {
  name: "shake-endpoint-rules",
  setup(bundler) {
    bundler.onLoad({ filter: /client-s3[\\/]dist-es[\\/]endpoint[\\/]bdd\.js$/ }, async ({ path }) => ({
      contents: sourceOf(forOrdinaryBuckets(await rulesIn(await readFile(path, "utf8")))),
    }));
    // No rule reads a region's name in words.
    bundler.onLoad({ filter: /[\\/]aws[\\/]partitions\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll(/^ +"description": ".*"$/gm, ""),
    }));
  },
};

/** The summary of a campaign class is for the manual alone. */
const withoutSummaries = {
  name: "without-summaries",
  setup(bundler) {
    bundler.onLoad({ filter: /campaign[\\/]classes[\\/].*\.ts$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replaceAll(/^ +summary:\s+".*",$/gm, ""),
      loader: "ts",
    }));
    bundler.onLoad({ filter: /campaign[\\/]compile[\\/]define\.ts$/ }, async ({ path }) => {
      const parts = (await readFile(path, "utf8")).split("...declaration }");
      if (parts.length !== 2) throw new Error(`${path} no longer spreads its declaration once.`);
      const getter = `get summary() { throw new Error("A class's summary is not part of this function."); }`;
      return { contents: parts.join(`...declaration, ${getter} }`), loader: "ts" };
    });
  },
};

/** The kernels' unrolled loops pack to a fraction of their size. */
const packKernels = {
  name: "pack-kernels",
  setup(bundler) {
    bundler.onLoad({ filter: /kernels[\\/]binary\.js$/ }, async ({ path }) => {
      const [, binary] = /BINARY = "(.*)"/.exec(await readFile(path, "utf8"));
      const packed = brotliCompressSync(Buffer.from(binary, "base64")).toString("base64");
      return {
        contents: `import { brotliDecompressSync } from "node:zlib";
          export const BINARY = brotliDecompressSync(Buffer.from("${packed}", "base64")).toString("base64");`,
      };
    });
  },
};

const EVERY_FUNCTION = [
  // A Lambda's credentials are in its environment.
  replace(
    /^@aws-sdk\/credential-provider-node$/,
    'export { fromEnv as defaultProvider } from "@aws-sdk/credential-provider-env";',
  ),
  // Its region is there too.
  withoutExports(/\/getInstanceMetadataRegion$/, ["getInstanceMetadataRegion"]),
  // The stack's bucket is an ordinary one: in one region, and with no sessions, which S3 Express needs.
  replace(
    /^@aws-sdk\/signature-v4-multi-region$/,
    `import { SignatureV4 } from "@smithy/signature-v4";
    export class SignatureV4MultiRegion extends SignatureV4 {
      static sigv4aDependency = leftOut;
      signWithCredentials = leftOut;
      sign(request, options) { return options?.signingRegion === "*" ? leftOut() : super.sign(request, options); }
    }
    export { leftOut as SignatureV4SignWithCredentials };`,
  ),
  withoutMethods("S3ExpressIdentityProviderImpl", ["getS3ExpressIdentity"]),
  withoutExports(/\/CreateSessionCommand$/, ["CreateSessionCommand"]),
  withoutMethods("AwsSdkSigV4ASigner", ["sign", "errorHandler", "successHandler"]),
  withoutExports(/\/signS3Express$/, ["signS3Express"]),
  // It names a web browser.
  without(/^bowser$/),
  // Retries are of the standard kind.
  withoutExports(/\/AdaptiveRetryStrategy$/, ["AdaptiveRetryStrategy"]),
  shakeSchemas,
  shakeEndpointRules,
  withoutSummaries,
  versionsOnly,
  packKernels,
  // Of S3's commands only SelectObjectContent has an event stream, but every client sets up for one.
  replace(
    /^@smithy\/core\/event-streams$/,
    `export const resolveEventStreamSerdeConfig = (config) => config;
    export { leftOut as eventStreamSerdeProvider, leftOut as EventStreamSerde };`,
  ),
  withoutMethods("HeaderFormatter", ["format"]),
  // These stand in where node:crypto lacks the hash.
  withoutExports(/^\.\/(.*\/)?(Md5|Sha1|Sha256)Js$/, ["Md5Js", "Sha1Js", "Sha256Js"]),
  // For bodies that are sent as streams.
  withoutExports(/\/(createBufferedReadable|getAwsChunkedEncodingStream|readableStreamHasher)$/, [
    "readableStreamHasher",
    "createBufferedReadable",
    "getAwsChunkedEncodingStream",
  ]),
  // For web streams. Bodies are sent as bytes, and received as Node streams.
  withoutExports(/^\.\/(sdk-stream-mixin|createChecksumStream|getAwsChunkedEncodingStream)\.browser$/, [
    "sdkStreamMixin",
    "createChecksumStream",
    "getAwsChunkedEncodingStream",
  ]),
];

// The plan checks and describes the input, and the aggregate compares it with an earlier run's. Each model's checks
// hang from one module, so all that only they import goes with it. A trial repeats just `checks.ofRow`.
const INPUT_HANDLING = withoutExports(/^\.\/(check|checks\/(workbook|posts)|assumptions|basics\/input-values)\.js$/, [
  "checkStudy",
  "checkCampaign",
  "narrowedTo",
  "checkWorkbook",
  "checkPosts",
  "checkLinks",
  "describeAssumptions",
  "workbookValues",
]);

// Flags, help, examples and report sections are for the commands, the plan and the aggregate.
const FRONTS = replace(/^\.\/front\.js$/, "export const front = { options: {}, loadReporter: leftOut };");

// These are made from the summary.
const WORKFORCE_TABLES = withoutExports(/^\.\/tables\.js$/, ["outputTables"]);

// A stack that has models of its owner's gets the function `trial-with-models` instead.
const OWN_MODELS = [
  withoutExports(/\/deployed-code\.js$/, ["loadDeployed"]),
  withoutExports(/^\.\.?\/(recorded\/batch|columns\/laid-out)\.js$/, ["runRecorded", "gatherRecorded", "laidOut"]),
  replace(
    /\/own\/part\.js$/,
    "export const ownPart = { alone: { model: { options: [] } }, front: { options: {} }, beginnings: () => [], override() {} };",
  ),
];

export async function buildFunctions(shared) {
  await rm("dist/functions", { recursive: true, force: true });
  const bundle = (name, plugins) =>
    build({
      ...shared,
      entryPoints: { index: `functions/${name}.ts` },
      outdir: `dist/functions/${name}`,
      outExtension: { ".js": ".mjs" },
      target: "node24",
      minify: true,
      plugins: [...EVERY_FUNCTION, ...plugins],
    });
  const forTrials = [without(READERS), INPUT_HANDLING, FRONTS, WORKFORCE_TABLES, campaignsApart];
  await Promise.all([
    bundle("plan", []),
    bundle("aggregate", [without(READERS)]),
    bundle("reduce", [without(READERS)]),
    bundle("trial-with-models", forTrials),
    bundle("trial", [...forTrials, ...OWN_MODELS]),
  ]);
}
