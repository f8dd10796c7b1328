import type { TrainingEvent, TrainingScore } from '#audio';
import { formatClock, printable, ProgressBar } from '../progress-bar.ts';

const NAMED_SONGS = 5;

export function describeSdr({ sdr }: TrainingScore): string {
  const scores = Object.entries(sdr).map(([stem, decibels]) => `${stem} ${decibels.toFixed(2)} dB`);
  return scores.join(', ') || 'none, as the stems are silent there';
}

function describeSplit(event: Extract<TrainingEvent, { type: 'split' }>): string {
  const { trainingSeconds, heldOutSeconds, heldOutSongs: songs } = event;
  const whole = songs.length > NAMED_SONGS ? `${songs.length} songs` : songs.join(', ');
  const heldOut = `${whole || 'the last tenth of each song'} (${formatClock(heldOutSeconds)})`;
  return `Training on ${formatClock(trainingSeconds)} of audio. Held out: ${heldOut}.`;
}

/** Writes a run's progress to stderr: a line for each check, and on a terminal a bar below them. */
export class TrainingLog {
  #bar: ProgressBar | undefined;

  readonly report = (event: TrainingEvent): void => {
    switch (event.type) {
      case 'warning':
        this.#print(`warning: ${event.message}`);
        break;
      case 'reading':
        (this.#bar ??= new ProgressBar('reading songs')).update(event.done / event.total);
        break;
      case 'split':
        this.#print(describeSplit(event));
        this.#bar = process.stderr.isTTY ? new ProgressBar('training') : undefined;
        break;
      case 'step':
        this.#bar?.update(event.fraction);
        break;
      case 'check': {
        const { step, loss, heldOut, best } = event;
        const losses = `loss ${loss.toFixed(4)}  held-out loss ${heldOut.loss.toFixed(4)}`;
        const clock = formatClock(performance.now() / 1000);
        this.#print(`${clock}  step ${step}  ${losses}  SDR ${describeSdr(heldOut)}${best ? '  (best)' : ''}`);
      }
    }
  };

  clear(): void {
    this.#bar?.clear();
  }

  #print(line: string): void {
    this.clear();
    console.error(printable(line));
  }
}
