/** A camera's SMPTE timecode for its first picture. */
export interface Timecode {
  /** Since midnight. */
  frames: number;
  /** As counted: 30 for video at 29.97 frames a second. */
  nominalRate: number;
  framesPerSecond: number;
  dropsFrames: boolean;
}

/** Drop-frame counting skips this many numbers in each minute but every tenth. */
const skipped = (nominalRate: number, dropsFrames: boolean): number => (dropsFrames ? Math.round(nominalRate / 15) : 0);

/** From ffmpeg's description of an input. */
export function findTimecode(log: string): Timecode | undefined {
  const time = /^\[info\] +timecode +: (\d\d):(\d\d):(\d\d)([:;.])(\d\d)\s*$/im.exec(log);
  const rate = Number(/^\[info\] {3,5}Stream #0:\S+ Video: .* ([\d.]+) tbr/m.exec(log)?.[1]);
  if (!time || !(rate >= 1)) return undefined;
  const nominalRate = Math.round(rate);
  const dropsFrames = time[4] !== ':';
  const minutes = Number(time[1]) * 60 + Number(time[2]);
  const counted = (minutes * 60 + Number(time[3])) * nominalRate + Number(time[5]);
  return {
    frames: counted - skipped(nominalRate, dropsFrames) * (minutes - Math.floor(minutes / 10)),
    nominalRate,
    framesPerSecond: rate === nominalRate ? rate : nominalRate / 1.001,
    dropsFrames,
  };
}

/** The timecode of the picture that is shown so much later. */
export function timecodeAfter(
  { frames, nominalRate, framesPerSecond, dropsFrames }: Timecode,
  seconds: number,
): string {
  const skip = skipped(nominalRate, dropsFrames);
  const [minute, tenMinutes] = [60 * nominalRate - skip, 600 * nominalRate - 9 * skip];
  const frame = frames + Math.round(seconds * framesPerSecond);
  const skips = 9 * Math.floor(frame / tenMinutes) + Math.floor(Math.max((frame % tenMinutes) - skip, 0) / minute);
  const counted = frame + skip * skips;
  const clock = new Date(1000 * Math.floor(counted / nominalRate)).toISOString().slice(11, 19);
  return `${clock}${dropsFrames ? ';' : ':'}${String(counted % nominalRate).padStart(2, '0')}`;
}
