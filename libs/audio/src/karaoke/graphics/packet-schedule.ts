import { PACKET_BYTES, PACKETS_PER_SECOND } from './cdg-packets.ts';

export interface Highlight {
  packet: Uint8Array;
  dueSeconds: number;
  /** How many of its picture's packets must have been sent. */
  after: number;
}

/** Something to draw, such as a line of text, and the sweep that runs over it. */
export interface Picture {
  packets: Uint8Array[];
  earliestSeconds: number;
  /** In order of time. */
  highlights: Highlight[];
  /** What it covers, whose sweeps must be over first. */
  covers: Picture[];
}

/**
 * Sends one packet in each 300th of a second. A highlight that is due goes first, and pictures are drawn in order in
 * the slots that remain. Also says how late the latest highlight was.
 */
export function schedulePackets(pictures: Picture[], slots: number): { stream: Uint8Array; lateSeconds: number } {
  const stream = new Uint8Array(slots * PACKET_BYTES);
  /** Pictures that have been started and are not yet both drawn and swept. */
  const open = new Map<Picture, { drawn: number; swept: number }>();
  let next = 0;
  let drawing: Picture | undefined;
  let lateSeconds = 0;

  for (let slot = 0; slot < slots; slot++) {
    const now = slot / PACKETS_PER_SECOND;
    const waiting = pictures[next];
    if (!drawing && waiting && waiting.earliestSeconds <= now && !waiting.covers.some((under) => open.has(under))) {
      open.set((drawing = waiting), { drawn: 0, swept: 0 });
      next++;
    }

    let chosen = drawing;
    let urgent: Highlight | undefined;
    for (const [picture, { drawn, swept }] of open) {
      const highlight = picture.highlights[swept];
      if (!highlight || highlight.after > drawn || highlight.dueSeconds > (urgent?.dueSeconds ?? now)) continue;
      [chosen, urgent] = [picture, highlight];
    }
    if (!chosen) continue;

    const progress = open.get(chosen)!;
    if (urgent) {
      progress.swept++;
      lateSeconds = Math.max(lateSeconds, now - urgent.dueSeconds);
    }
    stream.set(urgent?.packet ?? chosen.packets[progress.drawn++] ?? [], slot * PACKET_BYTES);
    if (progress.drawn < chosen.packets.length) continue;
    if (chosen === drawing) drawing = undefined;
    if (progress.swept === chosen.highlights.length) open.delete(chosen);
  }
  return { stream, lateSeconds };
}
