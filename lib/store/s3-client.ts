import { S3Client, type S3ClientConfig } from "@aws-sdk/client-s3";

/** The SDK sets no timeouts by itself, so a stalled connection would otherwise wait for ever. */
export const NETWORK_SETTINGS = {
  maxAttempts: 5,
  requestHandler: { connectionTimeout: 10_000, socketTimeout: 60_000 },
} as const;

export function newS3Client(config: S3ClientConfig = {}): S3Client {
  // An emulator has no host name for each bucket.
  const forcePathStyle = Boolean(process.env.AWS_ENDPOINT_URL_S3 || process.env.AWS_ENDPOINT_URL);
  return new S3Client({ ...NETWORK_SETTINGS, forcePathStyle, followRegionRedirects: true, ...config });
}

type SdkError = { $metadata?: { httpStatusCode?: number; attempts?: number } } | undefined;

export function httpStatusOf(error: unknown): number | undefined {
  return (error as SdkError)?.$metadata?.httpStatusCode;
}

export function wasRetried(error: unknown): boolean {
  return ((error as SdkError)?.$metadata?.attempts ?? 1) > 1;
}
