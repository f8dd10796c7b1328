import { createHash } from 'node:crypto';
import { mkdir, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { StemhouseError } from '#domain';
import { MANIFEST_FILE_NAME } from '../models/installed-models.ts';
import { removeFolder } from '../output/scratch-folder.ts';
import { averageLogits } from './average-masks.ts';
import { type Checkpoint, CHECKPOINT_FILE_NAME, readCheckpoint, writeCheckpoint } from './checkpoint.ts';
import { type Design, type Method, settle, type Settings } from './design.ts';
import { Dice } from './dice.ts';
import { Examples, type Passage, tile } from './examples.ts';
import { type Label, manifestOf, writeModel } from './export-model.ts';
import { average, meritOf, type Score, scorePatches } from './held-out.ts';
import { type Hardware, Learner } from './learner.ts';
import { readSongs } from './read-songs.ts';
import { Schedule } from './schedule.ts';
import { type Song, SpectrumStore } from './spectrum-store.ts';
import { BAND_BIAS } from './unet.ts';

/** A check hears a fifth as many patches as the steps before it, which takes about 7% of the time. */
const CHECKED_SHARE = 0.2;
const LEAST_CHECKED_BATCHES = 4;
/** Always the same, so that what a killed run leaves is used and removed by the next. */
const SCRATCH_FOLDER_NAME = '.stemhouse-spectra';

export type TrainingEvent =
  | { type: 'warning'; message: string }
  | { type: 'reading'; done: number; total: number }
  | { type: 'split'; trainingSeconds: number; heldOutSeconds: number; heldOutSongs: string[] }
  | { type: 'step'; step: number; fraction: number }
  /** `loss` is the mean of the training steps since the last check. */
  | { type: 'check'; step: number; loss: number; heldOut: Score; best: boolean };

export interface TrainingRequest extends Hardware {
  songs: Song[];
  /** Those left out are the checkpoint's, or else the network's defaults. */
  settings: Settings;
  label: Label;
  /** Gets the model and the checkpoint. */
  folder: string;
  resume?: boolean | undefined;
  /** Names of songs. */
  holdOut?: string[] | undefined;
  /** Keeps the songs' spectra for later runs. */
  cacheFolder?: string | undefined;
  /** Counted over all runs. At least one of this and `deadline` must be given. */
  steps?: number | undefined;
  /** When to have returned, on the clock of `performance.now`. */
  deadline?: number | undefined;
  /** Once training has begun, it saves what it has and returns. */
  signal: AbortSignal;
  onEvent: (event: TrainingEvent) => void;
}

export type TrainingResult = Pick<Checkpoint, 'step' | 'best'>;

interface Run {
  design: Design;
  method: Method;
  earlier: Checkpoint | undefined;
  /** Whether the folder has a model already. */
  hasModel: boolean;
}

async function openRun({ folder, resume, settings, label, steps = Infinity }: TrainingRequest): Promise<Run> {
  const names = await readdir(folder).catch((): string[] => []);
  if (!resume && names.includes(CHECKPOINT_FILE_NAME)) {
    throw new StemhouseError('invalid_request', `${folder} holds an earlier run. Resume it, or choose another folder.`);
  }
  if (!resume && names.includes(MANIFEST_FILE_NAME)) {
    throw new StemhouseError('invalid_request', `${folder} holds a model already. Choose another folder.`);
  }
  const earlier = resume ? await readCheckpoint(folder) : undefined;
  if (earlier && earlier.step >= steps) {
    throw new StemhouseError('invalid_request', `The run has taken ${earlier.step} steps already. Ask for more.`);
  }
  const { design, method } = settle(settings, earlier);
  manifestOf(design, label);
  return {
    design,
    method,
    earlier,
    hasModel: [MANIFEST_FILE_NAME, `${label.id}.onnx`].every((name) => names.includes(name)),
  };
}

async function train(request: TrainingRequest, { design, method, earlier, hasModel }: Run): Promise<TrainingResult> {
  const { folder, label, signal, onEvent, deadline = Infinity } = request;
  // Each step has dice of its own, so a resumed run draws what an unbroken one would.
  const diceFor = (step: number): Dice => new Dice(new Dice(method.seed).next() * 2 ** 32 + step);
  await using learner = new Learner(design, method, request, earlier?.state ?? diceFor(0));
  await learner.ready();

  const cacheFolder = request.cacheFolder ?? join(folder, SCRATCH_FOLDER_NAME);
  for (const path of [folder, cacheFolder]) await mkdir(path, { recursive: true });
  const store = await SpectrumStore.create(cacheFolder, design);
  const split = await readSongs(store, design, {
    ...request,
    deadline: (performance.now() + deadline) / 2,
    onSong: (done, total) => onEvent({ type: 'reading', done, total }),
    warn: (message) => onEvent({ type: 'warning', message }),
  });
  const secondsOf = (passages: Passage[]): number =>
    (passages.reduce((total, { frames }) => total + frames, 0) * design.hop) / design.sampleRate;
  onEvent({
    type: 'split',
    trainingSeconds: secondsOf(split.training),
    heldOutSeconds: secondsOf(split.heldOut),
    heldOutSongs: split.endings ? [] : split.heldOut.map(({ song }) => song.name),
  });

  const examples = new Examples(store, design, method, split.training);
  if (!earlier) learner.state.get(BAND_BIAS)?.set(averageLogits(examples, design, diceFor(-1)));
  const checked = method.batch * Math.max(LEAST_CHECKED_BATCHES, Math.round(CHECKED_SHARE * method.checkEvery));
  const patches = tile(split.heldOut, design.frames, checked);
  const places = patches.map(({ song, channel, start }) => [basename(song.path), channel, start]);
  const heldOutDigest = createHash('sha256').update(places.join()).digest('hex');
  let best = hasModel && earlier?.heldOutDigest === heldOutDigest ? earlier.best : undefined;

  const schedule = new Schedule(request.steps, deadline);
  const firstStep = (earlier?.step ?? 0) + 1;
  const losses: number[] = [];
  for (let step = firstStep; ; step++) {
    const dice = diceFor(step);
    const rate = method.learningRate * schedule.rateAt(step);
    const loss = await schedule.timed('step', () => learner.step(examples.remixed(dice), step, rate, dice));
    if (!Number.isFinite(loss)) {
      throw new StemhouseError('invalid_model_output', `Training diverged at step ${step}. Lower the learning rate.`);
    }
    losses.push(loss);
    onEvent({ type: 'step', step, fraction: schedule.fractionAt(step) });
    const isLast = signal.aborted || schedule.isOver(step);
    // The first check also tells the schedule how much time to keep for the last.
    if (!isLast && step !== firstStep && step % method.checkEvery !== 0) continue;

    best = await schedule.timed('check', async () => {
      const heldOut = await scorePatches({ learner, examples }, patches, { ...design, ...method });
      const kept = best && !(meritOf(heldOut) > meritOf(best)) ? best : { step, ...heldOut };
      if (kept !== best) await writeModel(folder, design, label, learner.state);
      await writeCheckpoint(folder, { design, method, step, heldOutDigest, best: kept, state: learner.state });
      onEvent({ type: 'check', step, loss: average(losses.splice(0)), heldOut, best: kept !== best });
      return kept;
    });
    if (isLast || schedule.isOver(step)) return { step, best };
  }
}

/** Trains a model into a folder, which always holds the weights that scored best on the held-out audio. */
export async function trainModel(request: TrainingRequest): Promise<TrainingResult> {
  const run = await openRun(request);
  try {
    return await train(request, run);
  } catch (cause) {
    const { syscall, code, path = request.folder } = cause as NodeJS.ErrnoException;
    if (syscall === undefined) throw cause;
    const reason = code === 'ENOSPC' ? 'the disk is full' : code === 'EEXIST' ? 'it is not a folder' : code;
    throw new StemhouseError('encode_failed', `${path} cannot be written: ${String(reason)}.`, { cause });
  } finally {
    await removeFolder(join(request.folder, SCRATCH_FOLDER_NAME)).catch(() => undefined);
  }
}
