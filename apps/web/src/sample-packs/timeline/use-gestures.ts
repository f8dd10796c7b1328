import { type ComponentProps, type MouseEvent, type PointerEvent, useRef, useState } from 'react';
import { type PackHit, SAME_ONSET_SECONDS } from '#domain';
import { idsOf } from '../review/commands.ts';
import type { Review } from '../review/use-review.ts';
import type { Geometry, Point } from './geometry.ts';

const DRAG_PX = 5;
const REACH_PX = { mouse: 8, touch: 18 };
const MAX_SNAP_SECONDS = 0.1;

/** A drag scrolls the waveform, carries a hit to another lane, or marks the hits in a box. */
export interface Drag {
  kind: 'pan' | 'carry' | 'mark';
  from: Point;
  to: Point;
}

interface Press {
  kind: Drag['kind'];
  from: Point;
  hit: PackHit | undefined;
  viewStartSeconds: number;
  moved: boolean;
}

function pointOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top } = currentTarget.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

export function useGestures(review: Review, geometry: Geometry): [ComponentProps<'div'>, Drag | undefined] {
  const { viewport, player } = review;
  const press = useRef<Press>(undefined);
  const [drag, setDrag] = useState<Drag>();

  const click = ({ hit, from }: Press, adding: boolean): void => {
    if (!hit) {
      review.selectHits([]);
      player.seek(geometry.secondsAt(from.x));
    } else if (adding) {
      const others = review.hits.filter((other) => other !== hit);
      review.selectHits(idsOf(others.length < review.hits.length ? others : [...others, hit]));
    } else {
      review.pickHit(hit);
    }
  };
  const drop = ({ kind, hit, from }: Press, to: Point, adding: boolean): void => {
    if (kind === 'mark')
      review.selectHits(idsOf([...new Set([...(adding ? review.hits : []), ...geometry.hitsWithin(from, to)])]));
    const lane = geometry.clusterAt(to.y);
    if (kind !== 'carry' || !hit || !lane || lane.id === hit.cluster) return;
    const hits = idsOf(review.hits.includes(hit) ? review.hits : [hit]);
    review.selectHits(hits);
    review.editHits({ type: 'move', hits, to: lane.id });
  };

  const handlers: ComponentProps<'div'> = {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0 || !event.isPrimary) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const [from, isTouch] = [pointOf(event), event.pointerType === 'touch'];
      const hit = geometry.hitAt(from, isTouch ? REACH_PX.touch : REACH_PX.mouse);
      const kind = isTouch || !geometry.clusterAt(from.y) ? 'pan' : hit ? 'carry' : 'mark';
      press.current = { kind, from, hit, viewStartSeconds: geometry.view.startSeconds, moved: false };
    },
    onPointerMove(event: PointerEvent<HTMLElement>) {
      const [to, current] = [pointOf(event), press.current];
      if (!current) {
        event.currentTarget.style.cursor = geometry.hitAt(to, REACH_PX.mouse) ? 'pointer' : '';
        return;
      }
      const { kind, from, viewStartSeconds } = current;
      current.moved ||= Math.hypot(to.x - from.x, to.y - from.y) > DRAG_PX;
      if (!current.moved) return;
      if (kind === 'pan') viewport.show(viewStartSeconds - (to.x - from.x) * geometry.secondsPerPixel);
      else setDrag({ kind, from, to });
    },
    onPointerUp(event: PointerEvent) {
      const adding = event.shiftKey || event.ctrlKey || event.metaKey;
      if (press.current?.moved) drop(press.current, pointOf(event), adding);
      else if (press.current) click(press.current, adding);
    },
    onLostPointerCapture() {
      press.current = undefined;
      setDrag(undefined);
    },
    onDoubleClick(event: MouseEvent) {
      const point = pointOf(event);
      const lane = geometry.clusterAt(point.y);
      if (!lane || geometry.hitAt(point, REACH_PX.mouse)) return;
      const reach = Math.min(REACH_PX.mouse * geometry.secondsPerPixel, MAX_SNAP_SECONDS);
      review.addHit(geometry.secondsAt(point.x), lane.id, Math.max(reach, SAME_ONSET_SECONDS / 3));
    },
  };
  return [handlers, drag];
}
