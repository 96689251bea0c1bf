import { HeadObjectCommand } from "@aws-sdk/client-s3";
import { InputError } from "../base/errors.js";
import type { InputSource } from "../input/files.js";
import { httpStatusOf } from "../store/s3-client.js";
import type { S3Store } from "../store/s3-store.js";
import { isSafeKey } from "../store/store.js";
import { PREFIX } from "./protocol.js";

/** The files that users put under `inputs/`. A path that one file gives for another cannot lead out of it. */
export function bucketSource(root: S3Store): InputSource {
  return {
    async inspect(path) {
      if (!`${path}/`.startsWith(PREFIX.inputs) || !isSafeKey(path)) return undefined;
      // The key `inputs` itself is outside what the role may read.
      if (`${path}/` === PREFIX.inputs) return { kind: "folder" };
      try {
        const { ContentLength = 0 } = await root.client.send(new HeadObjectCommand(root.address(path)));
        return { kind: "file", bytes: ContentLength };
      } catch (error) {
        if (httpStatusOf(error) !== 404) throw error;
      }
      const { files, folders } = await root.children(`${path}/`, 1);
      return files.length + folders.length > 0 ? { kind: "folder" } : undefined;
    },
    async read(path) {
      const bytes = await root.get(path);
      if (bytes) return bytes;
      throw new InputError({
        at: { file: path },
        problem: "The file was removed while it was being read.",
        remedy: "Upload it again.",
      });
    },
    list: async (folder) => (await root.children(`${folder}/`)).files,
    listFolders: async (folder) => (await root.children(`${folder}/`)).folders,
  };
}
