import { App } from "aws-cdk-lib";
import { carecastStack } from "./stack.js";

carecastStack(new App());
