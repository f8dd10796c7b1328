import { useEffect, useMemo, useState, useSyncExternalStore } from 'react';
import {
  type ClusterDestination,
  cutOf,
  type DrumEdit,
  type DrumPack,
  firstHitFrom,
  type PackCluster,
  type PackHit,
  reviewQueue,
  SAME_ONSET_SECONDS,
} from '#domain';
import { describeError } from '#ui';
import type { PackAudio } from '../sound/pack-audio.ts';
import { PackPlayer } from '../sound/pack-player.ts';
import { Viewport } from '../timeline/viewport.ts';
import type { EditSession, SessionState } from './edit-session.ts';

export type Panel = 'sample' | 'hit' | 'queue' | 'suggestions';
/** What a cluster is being chosen for. */
export type Choosing = 'move' | 'merge' | 'add';

export interface Review extends SessionState {
  session: EditSession;
  audio: PackAudio;
  player: PackPlayer;
  viewport: Viewport;
  queue: PackHit[];
  panel: Panel;
  choosing: Choosing | undefined;
  /** The selected hits, and the last of them, which the inspector shows. */
  hits: PackHit[];
  hit: PackHit | undefined;
  cluster: PackCluster | undefined;
  /** The last pad that was struck, and a count that tells one strike from the next. */
  strike: { cluster: number; count: number };
  showPanel: (panel: Panel) => void;
  choose: (purpose: Choosing | undefined) => void;
  hearHit: (hit: PackHit) => void;
  pickHit: (hit: PackHit) => void;
  selectHits: (ids: string[]) => void;
  /** Selects hits and brings them all into view, without leaving the panel. */
  markHits: (ids: string[]) => void;
  stepHit: (direction: 1 | -1) => void;
  strikePad: (cluster: PackCluster) => void;
  /** Makes an edit to hits. In the queue, the next hit then sounds. */
  editHits: (edit: DrumEdit) => void;
  /** Makes an edit, and plays what the cluster's sample has become. */
  editSample: (clusterId: number, edit: DrumEdit) => void;
  addHit: (seconds: number, to: ClusterDestination, reachSeconds?: number) => void;
}

/** Everything that the parts of the review page share: the pack as edited, what is selected, and what can be done. */
export function useReview(session: EditSession, audio: PackAudio): Review {
  const state = useSyncExternalStore(session.subscribe, session.state);
  const { kit } = state;
  const [player] = useState(() => new PackPlayer(audio, session));
  const [viewport] = useState(() => new Viewport(audio.durationSeconds));
  useEffect(() => () => player.close(), [player]);

  const [panel, setPanel] = useState<Panel>('sample');
  const [choosing, choose] = useState<Choosing>();
  const [selectedIds, setSelectedIds] = useState<string[]>([]);
  const [strike, setStrike] = useState({ cluster: 0, count: 0 });
  const [clusterId, setClusterId] = useState<number>();

  const queue = useMemo(() => reviewQueue(kit), [kit]);
  const hitsById = useMemo(() => new Map(kit.hits.map((hit) => [hit.id, hit])), [kit]);
  const hits = useMemo(() => {
    const selected = selectedIds.flatMap((id) => hitsById.get(id) ?? []);
    if (panel !== 'queue') return selected;
    const [last] = selected.slice(-1);
    return last && queue.includes(last) ? [last] : queue.slice(0, 1);
  }, [selectedIds, hitsById, panel, queue]);
  const hit = hits.at(-1);
  const shownId = hit && panel !== 'sample' ? hit.cluster : clusterId;
  const cluster = kit.clusters.find(({ id }) => id === shownId) ?? kit.clusters[0];

  const hearHit = (heard: PackHit): void => player.strike('hit', audio.cut(cutOf(heard, kit.duration_seconds)));
  const goToHit = (target: PackHit): void => {
    setSelectedIds([target.id]);
    setClusterId(target.cluster);
    hearHit(target);
    if (player.state().playing) return;
    player.seek(target.time);
    viewport.reveal(target.time);
  };
  const pickHit = (target: PackHit): void => {
    if (panel !== 'queue' || !queue.includes(target)) setPanel('hit');
    goToHit(target);
  };
  const strikePad = (struck: PackCluster): void => {
    setPanel('sample');
    setClusterId(struck.id);
    setSelectedIds(struck.sample ? [struck.sample.hit] : []);
    setStrike(({ count }) => ({ cluster: struck.id, count: count + 1 }));
    player.strike(struck.id, player.sampleOf(struck));
  };
  const goToQueue = (pack: DrumPack): void => {
    const [next] = reviewQueue(pack);
    if (next) goToHit(next);
  };

  return {
    ...{ ...state, session, audio, player, viewport, queue, panel, choosing, hits, hit, cluster, strike },
    ...{ choose, hearHit, pickHit, strikePad },
    showPanel(next) {
      setPanel(next);
      setClusterId(cluster?.id);
      if (next === 'queue') goToQueue(kit);
    },
    selectHits(ids) {
      setSelectedIds(ids);
      if (ids.length > 0) setPanel('hit');
    },
    markHits(ids) {
      setSelectedIds(ids);
      const times = ids.flatMap((id) => hitsById.get(id)?.time ?? []).sort((a, b) => a - b);
      viewport.show((times[0] ?? 0) - 1, (times.at(-1) ?? 0) - (times[0] ?? 0) + 2);
    },
    stepHit(direction) {
      const list = panel === 'queue' ? queue : kit.hits;
      const nearest = firstHitFrom(list, player.positionSeconds) - (direction < 0 ? 1 : 0);
      const next = list[hit ? list.indexOf(hit) + direction : nearest];
      if (next) pickHit(next);
    },
    editHits(edit) {
      const edited = session.apply(edit);
      if (edited && panel === 'queue') goToQueue(edited);
    },
    editSample(id, edit) {
      const edited = session.apply(edit)?.clusters.find((other) => other.id === id);
      if (edited) strikePad(edited);
    },
    addHit(seconds, to, reachSeconds = SAME_ONSET_SECONDS) {
      const add = (time: number): void => {
        const before = new Set(session.state().kit.hits.map(({ id }) => id));
        const added = session.apply({ type: 'add_hit', time, to })?.hits.find(({ id }) => !before.has(id));
        if (added) pickHit(added);
      };
      // Drums that are struck together share one time.
      const companion = kit.hits[firstHitFrom(kit.hits, seconds - SAME_ONSET_SECONDS / 2)];
      if (companion && companion.time < seconds + SAME_ONSET_SECONDS / 2) add(companion.time);
      else audio.attackNear(seconds, reachSeconds).then(add, (error: unknown) => session.say(describeError(error)));
    },
  };
}
