import { crc32, deflateSync } from "node:zlib";

export type Colour = readonly [red: number, green: number, blue: number];

const [WIDTH, HEIGHT] = [640, 360];
const PNG_SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
const EIGHT_BIT_RGB = [8, 2, 0, 0, 0];
const BANDS = 4;

function chunk(type: string, data: Buffer): Buffer {
  const named = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), named, uint32(crc32(named))]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** A PNG of waves in shades of one colour. `crests` is how many cross it. */
export function drawThumbnail(colour: Colour, crests: number): Buffer {
  // Each row starts with a byte that says it is not filtered.
  const rowBytes = 1 + WIDTH * colour.length;
  const rows = Buffer.alloc(rowBytes * HEIGHT);
  for (let x = 0; x < WIDTH; x++) {
    const edges = Array.from({ length: BANDS }, (_, band) => {
      const swell = Math.sin((x / WIDTH) * crests * 2 * Math.PI + band * crests);
      return (HEIGHT * (band + 1.2 + swell / 3)) / (BANDS + 1);
    });
    for (let y = 0; y < HEIGHT; y++) {
      const depth = edges.reduce((sum, edge) => sum + Math.min(1, Math.max(0, y - edge)), 1) / (BANDS + 1);
      rows.set(
        colour.map((full) => 255 - (255 - full) * depth),
        y * rowBytes + 1 + x * colour.length,
      );
    }
  }
  const header = Buffer.concat([uint32(WIDTH), uint32(HEIGHT), Buffer.from(EIGHT_BIT_RGB)]);
  return Buffer.concat([
    PNG_SIGNATURE,
    chunk("IHDR", header),
    chunk("IDAT", deflateSync(rows)),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
