import { Maximize2, Plus, ZoomIn, ZoomOut } from 'lucide-react';
import {
  type CSSProperties,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useSyncExternalStore,
} from 'react';
import { Button, plural, useWidth } from '#ui';
import type { Review } from '../review/use-review.ts';
import type { PackAudio } from '../sound/pack-audio.ts';
import { usePosition } from '../sound/use-position.ts';
import { useSound } from '../sound/use-sound.ts';
import { type Detail, drawTimeline } from './draw-timeline.ts';
import { Geometry } from './geometry.ts';
import { Overview } from './overview.tsx';
import { type Drag, useGestures } from './use-gestures.ts';
import { usePalette } from './use-palette.ts';
import type { Viewport } from './viewport.ts';
import './timeline.css';

/** Up to this much is fetched once the view has come to rest, so that any hit in it sounds at once. */
const PREFETCH = { maxSeconds: 30, restMs: 200 };
const DETAIL_GRID_FRAMES = 32_768;

function useDetail(audio: PackAudio, { view, secondsPerPixel }: Geometry): Detail | undefined {
  const isClose = audio.frameAt(secondsPerPixel) < audio.layout.peaks.frames_per_pair;
  const gridOf = (seconds: number): number => audio.frameAt(seconds) / DETAIL_GRID_FRAMES;
  const startFrame = Math.floor(gridOf(view.startSeconds)) * DETAIL_GRID_FRAMES;
  const frames = Math.floor(gridOf(view.startSeconds + view.spanSeconds) + 1) * DETAIL_GRID_FRAMES - startFrame;
  const detail = useSound(isClose ? `${startFrame} ${frames}` : '', () =>
    isClose ? audio.read('drums', startFrame, frames).then((samples) => ({ startFrame, audio: samples })) : undefined,
  );
  useEffect(() => {
    if (view.spanSeconds > PREFETCH.maxSeconds) return;
    const fetchView = (): void => audio.prefetch('drums', view.startSeconds, view.startSeconds + view.spanSeconds);
    const timer = setTimeout(fetchView, PREFETCH.restMs);
    return () => clearTimeout(timer);
  }, [audio, view]);
  return isClose ? detail : undefined;
}

/** A pinch, or the wheel with Ctrl, zooms; sideways, or with Shift, it scrolls. Plain scrolling is left to the page. */
function followWheel(element: HTMLElement, viewport: Viewport): () => void {
  const turn = (event: WheelEvent): void => {
    const { left, width } = element.getBoundingClientRect();
    const { startSeconds, spanSeconds } = viewport.view();
    if (event.ctrlKey || event.metaKey) {
      const factor = Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 100);
      viewport.zoom(factor, startSeconds + ((event.clientX - left) / width) * spanSeconds);
    } else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      viewport.show(startSeconds + ((event.deltaX || event.deltaY) / width) * spanSeconds);
    } else {
      return;
    }
    event.preventDefault();
  };
  // React's own wheel listeners are passive, and could not keep the page from zooming.
  element.addEventListener('wheel', turn, { passive: false });
  return () => element.removeEventListener('wheel', turn);
}

function boxOf({ kind, from, to }: Drag, geometry: Geometry): CSSProperties {
  if (kind === 'mark') {
    const [width, height] = [Math.abs(to.x - from.x), Math.abs(to.y - from.y)];
    return { left: Math.min(from.x, to.x), top: Math.min(from.y, to.y), width, height };
  }
  const lane = geometry.clusterAt(to.y);
  return lane ? { insetInline: 0, top: geometry.laneTop(lane.id), height: geometry.laneHeight } : { display: 'none' };
}

export function Timeline({ review, tools }: { review: Review; tools: ReactNode }): ReactNode {
  const { kit, audio, player, viewport, hits: selected } = review;
  const view = useSyncExternalStore(viewport.subscribe, viewport.view);
  const [measure, width] = useWidth();
  const geometry = useMemo(() => new Geometry(kit, view, Math.max(1, width)), [kit, view, width]);
  const [gestures, drag] = useGestures(review, geometry);
  const detail = useDetail(audio, geometry);
  const palette = usePalette();

  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (canvas.current) drawTimeline(canvas.current, { geometry, kit, audio, detail, selected, palette });
  }, [geometry, kit, audio, detail, selected, palette]);
  useEffect(() => (canvas.current ? followWheel(canvas.current, viewport) : undefined), [viewport]);

  const playhead = useRef<HTMLDivElement>(null);
  const wasInView = useRef(true);
  usePosition(player, (seconds, playing) => {
    // The view turns the page with playback, unless the user has scrolled away from it.
    const ranOff = wasInView.current && playing && seconds > view.startSeconds;
    if (ranOff && seconds < view.startSeconds + view.spanSeconds + 0.5) viewport.reveal(seconds, 0.02);
    wasInView.current = viewport.contains(seconds);
    playhead.current?.style.setProperty('translate', `${geometry.xOf(seconds)}px`);
  });

  const zoomBy = (factor: number) => (): void => viewport.zoom(factor, player.positionSeconds);
  return (
    <section className="card timeline" aria-label="Waveform">
      <div className="toolbar">
        <Overview peaks={audio.peaks} viewport={viewport} view={view} />
        <Button variant="quiet" icon={ZoomOut} aria-label="Zoom out" onClick={zoomBy(0.5)} />
        <Button variant="quiet" icon={ZoomIn} aria-label="Zoom in" onClick={zoomBy(2)} />
        <Button variant="quiet" icon={Maximize2} aria-label="Show it all" onClick={() => viewport.show(0, Infinity)} />
        <Button variant="quiet" icon={Plus} aria-label="Add a hit at the cursor" onClick={() => review.choose('add')} />
        {tools}
      </div>
      <div className="lane-names" aria-hidden style={{ paddingTop: geometry.lanesTop }}>
        {kit.clusters.map((cluster) => (
          <div
            key={cluster.id}
            className="drum-name"
            data-drum={cluster.label}
            data-current={cluster === review.cluster}
            style={{ height: geometry.laneHeight }}
            onClick={() => review.strikePad(cluster)}
          >
            {cluster.name}
          </div>
        ))}
      </div>
      <div className="surface" ref={measure} style={{ height: geometry.height }} {...gestures}>
        <canvas
          ref={canvas}
          role="img"
          aria-label={`The drums, with ${plural(kit.hits.length, 'hit')}. The arrow keys go from one to the next.`}
        />
        <div className="cursor" ref={playhead} />
        {drag && <div className="drag" style={boxOf(drag, geometry)} />}
      </div>
    </section>
  );
}
