// Does what `cdk deploy` would, but for bootstrapping: synthesizes the app, uploads its bundles and creates the stack.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CloudFormationClient, CreateStackCommand, DescribeStacksCommand } from "@aws-sdk/client-cloudformation";
import { CreateBucketCommand, PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import { App, CliCredentialsStackSynthesizer } from "aws-cdk-lib";
import { zipSync } from "fflate";
import type { CarecastProps } from "../../infra/index.js";
import { carecastStack } from "../../infra/stack.js";

const ASSETS = "carecast-assets";

interface AssetManifest {
  files: Record<
    string,
    { source: { path: string; packaging: string }; destinations: Record<string, { objectKey: string }> }
  >;
}

export interface EmulatorConfig {
  endpoint: string;
  region: string;
  credentials: { accessKeyId: string; secretAccessKey: string };
  forcePathStyle: boolean;
}

export function emulatorConfig(endpoint: string): EmulatorConfig {
  return {
    endpoint,
    region: "us-east-1",
    credentials: { accessKeyId: "test", secretAccessKey: "test" },
    forcePathStyle: true,
  };
}

/** Gives the stack's outputs. */
export async function deploy(
  endpoint: string,
  settings: CarecastProps & { stackName?: string },
): Promise<Record<string, string>> {
  const outdir = mkdtempSync(join(tmpdir(), "carecast-cdk-"));
  const s3 = new S3Client(emulatorConfig(endpoint));
  const cloudFormation = new CloudFormationClient(emulatorConfig(endpoint));
  try {
    const app = new App({ outdir, context: { carecast: settings } });
    const { stackName: StackName } = carecastStack(app, {
      synthesizer: new CliCredentialsStackSynthesizer({ fileAssetsBucketName: ASSETS }),
    });
    const { template } = app.synth().getStackByName(StackName);

    await s3.send(new CreateBucketCommand({ Bucket: ASSETS }));
    const manifest: AssetManifest = JSON.parse(readFileSync(join(outdir, `${StackName}.assets.json`), "utf8"));
    for (const { source, destinations } of Object.values(manifest.files).filter(
      (asset) => asset.source.packaging === "zip",
    )) {
      const folder = join(outdir, source.path);
      const Body = zipSync(
        Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))])),
      );
      await s3.send(new PutObjectCommand({ Bucket: ASSETS, Key: Object.values(destinations)[0].objectKey, Body }));
    }

    await cloudFormation.send(
      new CreateStackCommand({ StackName, TemplateBody: JSON.stringify(template), Capabilities: ["CAPABILITY_IAM"] }),
    );
    for (;;) {
      const [stack] = (await cloudFormation.send(new DescribeStacksCommand({ StackName }))).Stacks!;
      if (stack.StackStatus === "CREATE_COMPLETE")
        return Object.fromEntries(stack.Outputs!.map((output) => [output.OutputKey, output.OutputValue]));
      if (stack.StackStatus !== "CREATE_IN_PROGRESS")
        throw new Error(`The stack ended as ${stack.StackStatus}: ${stack.StackStatusReason}`);
      await sleep(200);
    }
  } finally {
    s3.destroy();
    cloudFormation.destroy();
    rmSync(outdir, { recursive: true, force: true });
  }
}
