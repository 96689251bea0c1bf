/** Which stack to use. What is not given comes from the environment and the AWS configuration files, as usual. */
export interface AwsOptions {
  /** `Carecast` by default, or what CARECAST_STACK says. */
  stack?: string;
  region?: string;
  profile?: string;
}
