import { FLOAT, sumOfLanes, VECTOR } from '../vectors';
import { BitWriter } from './bit-writer';
import { BlockType, LINES } from './filter-bank';
import { Granule } from './granule';

export const FRAME_BYTES = 384;
/** MPEG-1 Layer III with no checksum, 128 kbit/s, 48 kHz. */
const HEADER = 0xfffb94;
/** The header's last byte. */
const MONO = 0xc4;
const LEFT_AND_RIGHT = 0x44;
const MID_AND_SIDE = 0x64;

function roots(lines: v128): v128 {
  return f32x4.sqrt(f32x4.abs(lines));
}

/** Positive if the granule's lines would be smaller, and so take fewer bits, as mid and side. */
function midSideSaving(granule: Granule): f32 {
  const lefts = granule.linesOf(0);
  const rights = granule.linesOf(1);
  let plain = f32x4.splat(0);
  let turned = plain;
  for (let at = 0; at < LINES * FLOAT; at += VECTOR) {
    const left = v128.load(lefts + at);
    const right = v128.load(rights + at);
    plain = f32x4.add(plain, f32x4.add(roots(left), roots(right)));
    turned = f32x4.add(turned, f32x4.add(roots(f32x4.add(left, right)), roots(f32x4.sub(left, right))));
  }
  return sumOfLanes(plain) - sumOfLanes(turned) * Mathf.sqrt(Mathf.SQRT1_2);
}

function turnToMidSide(granule: Granule): void {
  const lefts = granule.linesOf(0);
  const rights = granule.linesOf(1);
  for (let at = 0; at < LINES * FLOAT; at += VECTOR) {
    const left = f32x4.mul(v128.load(lefts + at), f32x4.splat(Mathf.SQRT1_2));
    const right = f32x4.mul(v128.load(rights + at), f32x4.splat(Mathf.SQRT1_2));
    v128.store(lefts + at, f32x4.add(left, right));
    v128.store(rights + at, f32x4.sub(left, right));
  }
}

/** Two granules, in a frame that borrows no bits from any other. */
export class Frame {
  readonly first: Granule;
  readonly second: Granule;
  private readonly writer: BitWriter = new BitWriter();

  constructor(private readonly channels: i32) {
    this.first = new Granule(channels);
    this.second = new Granule(channels);
  }

  write(target: usize): void {
    const first = this.first;
    const second = this.second;
    const writer = this.writer;
    const isMono = this.channels == 1;
    const mode = isMono ? MONO : midSideSaving(first) + midSideSaving(second) > 0 ? MID_AND_SIDE : LEFT_AND_RIGHT;
    if (mode == MID_AND_SIDE) {
      turnToMidSide(first);
      turnToMidSide(second);
    }

    const budget = 8 * (FRAME_BYTES - 4 - (isMono ? 17 : 32));
    // Short blocks need more bits for the same noise.
    const tenths = 5 + <i32>(first.type == BlockType.Short) - <i32>(second.type == BlockType.Short);
    const taken = first.quantize((budget * tenths) / 10, second.gain);
    second.quantize(budget - taken, first.gain);

    writer.begin(target);
    writer.put((HEADER << 8) | mode, 32);
    // The data begins in this frame, and no scale factors are shared.
    writer.put(0, isMono ? 18 : 20);
    first.writeSideInformation(writer);
    second.writeSideInformation(writer);
    first.writeLines(writer);
    second.writeLines(writer);
    writer.end(FRAME_BYTES);
  }
}
