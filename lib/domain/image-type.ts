/** How each format starts, with the bytes read as Latin-1. None of them can carry a script, as SVG can. */
const SIGNATURES = {
  "image/png": [[0, "\x89PNG\r\n\x1a\n\0\0\0\rIHDR"]],
  "image/jpeg": [[0, "\xff\xd8\xff"]],
  "image/gif": [
    [0, "GIF8"],
    [5, "a"],
  ],
  "image/webp": [
    [0, "RIFF"],
    [8, "WEBPVP8"],
  ],
} as const;
const LONGEST_SIGNATURE_BYTES = 16;

export type ImageType = keyof typeof SIGNATURES;
export const IMAGE_TYPES = Object.keys(SIGNATURES) as ImageType[];

export function imageTypeOf(bytes: Uint8Array): ImageType | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, LONGEST_SIGNATURE_BYTES));
  return IMAGE_TYPES.find((type) => SIGNATURES[type].every(([at, mark]) => start.startsWith(mark, at)));
}
