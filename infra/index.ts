// `carecast/cdk`. Whatever is exported here keeps working in every later release.
export { Carecast } from "./carecast.js";
export type { CarecastProps, RefreshProps } from "./props.js";
