import { type DrumPack, firstHitFrom, type PackHit } from '#domain';
import { formatClock } from '#ui';
import { formatMoment } from '../pack-text.ts';
import type { PackAudio } from '../sound/pack-audio.ts';
import type { Channels } from '../sound/pcm.ts';
import { type Geometry, RULER_HEIGHT } from './geometry.ts';
import type { Palette } from './use-palette.ts';

/** The drums' own samples around the view, for when it is closer than the peaks can show. */
export interface Detail {
  startFrame: number;
  audio: Channels;
}

export interface Scene {
  geometry: Geometry;
  kit: DrumPack;
  audio: PackAudio;
  detail: Detail | undefined;
  selected: readonly PackHit[];
  palette: Palette;
}

const TICK_SECONDS = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600];
const TICK_SPACING_PX = 84;
/** Below this confidence a hit is drawn paler, until it has been reviewed. */
const DOUBTFUL = 0.65;

function drawRuler(canvas: CanvasRenderingContext2D, { geometry, palette }: Scene): void {
  const { view, secondsPerPixel, height } = geometry;
  const step = TICK_SECONDS.find((seconds) => seconds / secondsPerPixel >= TICK_SPACING_PX) ?? view.spanSeconds;
  canvas.font = `11px ${getComputedStyle(canvas.canvas).fontFamily}`;
  for (let tick = Math.floor(view.startSeconds / step); tick * step < view.startSeconds + view.spanSeconds; tick++) {
    const x = Math.round(geometry.xOf(tick * step));
    canvas.fillStyle = palette.line;
    canvas.fillRect(x, 4, 1, height);
    canvas.fillStyle = palette['ink-soft'];
    canvas.fillText(step < 1 ? formatMoment(tick * step) : formatClock(tick * step), x + 5, 14);
  }
}

/** The lowest and highest sample between two frames, from -1 to 1. */
function extremesOf({ audio, detail }: Scene, fromFrame: number, toFrame: number): [number, number] {
  const { frames_per_pair, full_scale } = audio.layout.peaks;
  let [low, high] = [Infinity, -Infinity];
  const offset = Math.floor(fromFrame) - (detail?.startFrame ?? 0);
  const end = Math.ceil(toFrame) + 1 - (detail?.startFrame ?? 0);
  if (detail && offset >= 0 && end <= (detail.audio[0]?.length ?? 0)) {
    for (const samples of detail.audio) {
      for (let frame = offset; frame < end; frame++) {
        low = Math.min(low, samples[frame] ?? 0);
        high = Math.max(high, samples[frame] ?? 0);
      }
    }
    return [low / full_scale, high / full_scale];
  }
  for (let pair = Math.floor(fromFrame / frames_per_pair); pair * frames_per_pair < toFrame; pair++) {
    low = Math.min(low, audio.peaks[2 * pair] ?? 0);
    high = Math.max(high, audio.peaks[2 * pair + 1] ?? 0);
  }
  return [low / 127, high / 127];
}

/** Each column takes the colour of the onset that is sounding in it: of its first class, as kick comes before hi-hat. */
function drawWave(canvas: CanvasRenderingContext2D, scene: Scene, pixelRatio: number): void {
  const { geometry, kit, audio, palette } = scene;
  const half = geometry.waveHeight / 2 - 8;
  const middle = RULER_HEIGHT + geometry.waveHeight / 2;
  const step = 1 / pixelRatio;
  let next = firstHitFrom(kit.hits, geometry.view.startSeconds - 2);
  let sounding: PackHit | undefined;
  let colour = '';
  for (let x = 0; x < geometry.width; x += step) {
    const [from, to] = [geometry.secondsAt(x), geometry.secondsAt(x + step)];
    for (let hit = kit.hits[next]; hit && hit.time < to; hit = kit.hits[++next]) {
      if (!hit.suppressed && hit.time !== sounding?.time) sounding = hit;
    }
    const wanted =
      palette[
        sounding && from < sounding.time + sounding.length_seconds ? (`drum-${sounding.label}` as const) : 'line-strong'
      ];
    if (wanted !== colour) canvas.fillStyle = colour = wanted;
    const [low, high] = extremesOf(scene, from * audio.layout.sample_rate, to * audio.layout.sample_rate);
    canvas.fillRect(x, middle - high * half - 0.5, step, (high - low) * half + 1);
  }
}

function drawLanes(canvas: CanvasRenderingContext2D, { geometry, kit, palette }: Scene): void {
  for (const { id, label } of kit.clusters) {
    canvas.fillStyle = palette[`drum-${label}`];
    canvas.globalAlpha = 0.09;
    canvas.fillRect(0, geometry.laneTop(id) + 1, geometry.width, geometry.laneHeight - 2);
  }
  canvas.globalAlpha = 1;
}

function drawHits(canvas: CanvasRenderingContext2D, { geometry, kit, selected, palette }: Scene): void {
  const { laneHeight, waveHeight } = geometry;
  const width = Math.min(6, Math.max(1, Math.round(0.05 / geometry.secondsPerPixel)));
  const isRoomy = width >= 3;
  const chosen = new Set(selected);
  const samples = new Set(kit.clusters.map(({ sample }) => sample?.hit));
  const visible = geometry.hitsBetween(-width, geometry.width + width);

  // Backwards, so that of the hits of one onset the first class ends up on top.
  for (const hit of visible.toReversed()) {
    const x = Math.round(geometry.xOf(hit.time));
    const bottom = geometry.laneTop(hit.cluster) + laneHeight - 2;
    const height = Math.round((laneHeight - 4) * (0.3 + (0.7 * hit.velocity) / 127));
    const isDoubtful = hit.confidence < DOUBTFUL && !hit.accepted && !hit.placed;
    canvas.fillStyle = palette[hit.suppressed ? 'line-strong' : (`drum-${hit.label}` as const)];
    canvas.globalAlpha = hit.suppressed || isDoubtful ? 0.5 : 1;
    if (hit.suppressed) canvas.fillRect(x, bottom - 4, width, 4);
    else canvas.fillRect(x, bottom - height, width, height);
    if (!isRoomy) continue;
    canvas.fillRect(x, RULER_HEIGHT, width, 6);
    canvas.globalAlpha = 0.3;
    canvas.fillRect(x, RULER_HEIGHT, 1, waveHeight);
  }

  canvas.globalAlpha = 1;
  canvas.fillStyle = canvas.strokeStyle = palette.ink;
  canvas.lineWidth = isRoomy ? 1.5 : 1;
  for (const hit of visible) {
    const [x, top] = [Math.round(geometry.xOf(hit.time)), geometry.laneTop(hit.cluster)];
    if (chosen.has(hit)) canvas.strokeRect(x - 1.5, top + 1.5, width + 3, laneHeight - 2.5);
    if (!samples.has(hit.id)) continue;
    canvas.beginPath();
    canvas.arc(x + width + 6, top + laneHeight / 2, 2.5, 0, 2 * Math.PI);
    canvas.fill();
  }
}

function drawSelectedCut(canvas: CanvasRenderingContext2D, { geometry, selected, palette }: Scene): void {
  const [hit] = selected;
  if (!hit || selected.length > 1) return;
  canvas.fillStyle = palette.ink;
  canvas.globalAlpha = 0.08;
  canvas.fillRect(
    geometry.xOf(hit.time),
    RULER_HEIGHT,
    hit.length_seconds / geometry.secondsPerPixel,
    geometry.waveHeight,
  );
  canvas.globalAlpha = 1;
}

/** Costs what is in view, however many hits the pack has. */
export function drawTimeline(element: HTMLCanvasElement, scene: Scene): void {
  const pixelRatio = Math.min(devicePixelRatio, 2);
  const [width, height] = [scene.geometry.width, scene.geometry.height].map((size) => Math.round(size * pixelRatio));
  if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
  const canvas = element.getContext('2d');
  if (!canvas) return;
  canvas.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
  canvas.clearRect(0, 0, scene.geometry.width, scene.geometry.height);
  drawRuler(canvas, scene);
  drawSelectedCut(canvas, scene);
  drawLanes(canvas, scene);
  drawWave(canvas, scene, pixelRatio);
  drawHits(canvas, scene);
}
