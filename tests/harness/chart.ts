import { crc32, deflateSync } from 'node:zlib';

const [WIDTH, HEIGHT, MARGIN] = [480, 320, 32];

/** A PNG of a bar chart, with bars from 0 to 1. */
export function chart(bars: number[], colour: [number, number, number]): Buffer {
  const slot = (WIDTH - 2 * MARGIN) / bars.length;
  const pixel = (x: number, y: number) => {
    const [across, up] = [(x - MARGIN) / slot, HEIGHT - MARGIN - y];
    if (across < 0 || across >= bars.length || up < 0) return [255, 255, 255];
    const isInBar =
      Math.abs((across % 1) - 0.5) < 0.32 && up < (bars[Math.floor(across)] ?? 0) * (HEIGHT - 2 * MARGIN);
    return isInBar ? colour : up % 64 === 0 ? [220, 220, 228] : [255, 255, 255];
  };
  const rows = Array.from({ length: HEIGHT }, (_, y) =>
    Buffer.from([0, ...Array.from({ length: WIDTH }, (_, x) => pixel(x, y)).flat()]),
  );
  const header = Buffer.concat([word(WIDTH), word(HEIGHT), Buffer.from([8, 2, 0, 0, 0])]);
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(Buffer.concat(rows))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function word(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer) {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}
