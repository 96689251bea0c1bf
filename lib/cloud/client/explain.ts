import { CarecastError, codeOf, messageOf } from "../../base/errors.js";
import { httpStatusOf } from "../../store/s3-client.js";

/** This computer is not set up to reach a stack. */
export class CloudSetupError extends CarecastError {
  override name = "CloudSetupError";
}

const REJECTED_CREDENTIALS =
  /^(ExpiredToken(Exception)?|InvalidClientTokenId|InvalidAccessKeyId|UnrecognizedClientException|SignatureDoesNotMatch|InvalidToken)$/;
const NETWORK_FAULTS = /^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ECONNRESET|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|EPIPE)$/;

/** Turns what the AWS SDK throws into a sentence with its remedy. */
export function explain(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof CarecastError) return error;
  const setup = (message: string): CloudSetupError => new CloudSetupError(message, { cause: error });
  if (error.name === "CredentialsProviderError" || error.name === "TokenProviderError") {
    return setup("No AWS credentials were found: run `aws configure` or `aws sso login`, or give --profile.");
  }
  if (/^Region (is missing|not accepted: region="")/.test(error.message))
    return setup("No AWS Region is set: give --region, or set AWS_REGION, as in us-east-1.");
  if (REJECTED_CREDENTIALS.test(error.name))
    return setup("AWS rejected your credentials, which may have expired: sign in again, or check --profile.");
  if (error.name === "TimeoutError" || NETWORK_FAULTS.test(codeOf(error) ?? "")) {
    return new CarecastError(
      `AWS could not be reached (${codeOf(error) ?? "timed out"}): check the connection and try again.`,
      { cause: error },
    );
  }
  if (httpStatusOf(error) === undefined) return error;
  const remedy =
    httpStatusOf(error) === 403 || error.name.startsWith("AccessDenied")
      ? " Ask for the permissions that docs/aws.md lists."
      : "";
  return new CarecastError(`AWS answered ${error.name}: ${messageOf(error).replace(/\.?$/, ".")}${remedy}`, {
    cause: error,
  });
}
