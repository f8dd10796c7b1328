import { type DrumPack, firstHitFrom, type PackCluster, type PackHit } from '#domain';
import type { View } from './viewport.ts';

export const RULER_HEIGHT = 22;

export interface Point {
  x: number;
  y: number;
}

/** Where things are on the timeline, in CSS pixels: a ruler, the waveform, then a lane for each cluster. */
export class Geometry {
  readonly view: View;
  readonly width: number;
  readonly waveHeight: number;
  readonly laneHeight: number;
  readonly #kit: DrumPack;
  readonly #lanes: Map<number, number>;

  constructor(kit: DrumPack, view: View, width: number) {
    this.#kit = kit;
    this.view = view;
    this.width = width;
    this.waveHeight = width < 500 ? 110 : 190;
    this.laneHeight = Math.min(Math.max(16, Math.floor(170 / kit.clusters.length)), 24);
    this.#lanes = new Map(kit.clusters.map(({ id }, lane) => [id, lane]));
  }

  get lanesTop(): number {
    return RULER_HEIGHT + this.waveHeight + 4;
  }

  get height(): number {
    return this.lanesTop + this.#lanes.size * this.laneHeight;
  }

  get secondsPerPixel(): number {
    return this.view.spanSeconds / this.width;
  }

  xOf(seconds: number): number {
    return (seconds - this.view.startSeconds) / this.secondsPerPixel;
  }

  secondsAt(x: number): number {
    return this.view.startSeconds + x * this.secondsPerPixel;
  }

  laneTop(clusterId: number): number {
    return this.lanesTop + (this.#lanes.get(clusterId) ?? 0) * this.laneHeight;
  }

  clusterAt(y: number): PackCluster | undefined {
    return this.#kit.clusters[Math.floor((y - this.lanesTop) / this.laneHeight)];
  }

  hitsBetween(fromX: number, toX: number): PackHit[] {
    const { hits } = this.#kit;
    return hits.slice(firstHitFrom(hits, this.secondsAt(fromX)), firstHitFrom(hits, this.secondsAt(toX)));
  }

  /** The nearest hit within reach: of the lane at that height, or of any cluster over the waveform. */
  hitAt({ x, y }: Point, reach: number): PackHit | undefined {
    if (y < RULER_HEIGHT) return undefined;
    const lane = this.clusterAt(y);
    const distance = ({ time }: PackHit): number => Math.abs(this.xOf(time) - x);
    return this.hitsBetween(x - reach, x + reach)
      .filter(({ cluster }) => !lane || cluster === lane.id)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  hitsWithin(from: Point, to: Point): PackHit[] {
    return this.hitsBetween(Math.min(from.x, to.x), Math.max(from.x, to.x)).filter(({ cluster }) => {
      const top = this.laneTop(cluster);
      return top + this.laneHeight > Math.min(from.y, to.y) && top < Math.max(from.y, to.y);
    });
  }
}
