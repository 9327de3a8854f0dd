import { z } from "zod";
import { IMAGE_TYPES, imageTypeOf } from "@/lib/domain/image-type";
import { refuse } from "./fields";

export const MAX_THUMBNAIL_BYTES = 1024 * 1024;

/** Takes either alphabet, with or without padding, line breaks or a data URL's head. */
function decodeBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  const bare = text.replace(/^\s*data:[^,]{0,100};base64,/i, "");
  try {
    const binary = atob(bare.replaceAll("-", "+").replaceAll("_", "/"));
    return Uint8Array.from(binary, (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

export const thumbnailIn = z
  .string()
  .transform((text, context) => {
    const bytes = decodeBase64(text);
    if (!bytes) return refuse(context, "must be the image's bytes in base64");
    if (bytes.length > MAX_THUMBNAIL_BYTES)
      return refuse(context, `must be at most 1 MB, and is ${bytes.length.toLocaleString("en-US")} bytes`);
    const type = imageTypeOf(bytes);
    return type ? { bytes, type } : refuse(context, "must be a PNG, JPEG, GIF or WebP image");
  })
  .describe("A PNG, JPEG, GIF or WebP image of up to 1 MB, in base64. It is shown at 16:9.");

export const thumbnailMimeIn = z
  .string()
  .trim()
  .toLowerCase()
  .transform((type) => type.replace(/^(?!image\/)/, "image/").replace("/jpg", "/jpeg"))
  .pipe(z.enum(IMAGE_TYPES))
  .describe(`The thumbnail's type: ${IMAGE_TYPES.join(", ")}.`);

interface Labelled {
  thumbnail?: z.output<typeof thumbnailIn> | undefined;
  thumbnailMime?: string | undefined;
}

export function checkThumbnailMime({ thumbnail, thumbnailMime }: Labelled, context: z.RefinementCtx): void {
  if (thumbnailMime === undefined || thumbnailMime === thumbnail?.type) return;
  const message = thumbnail
    ? `says ${thumbnailMime}, but the thumbnail's bytes are ${thumbnail.type}`
    : "needs a thumbnail beside it";
  context.addIssue({ code: "custom", path: ["thumbnailMime"], message });
}
