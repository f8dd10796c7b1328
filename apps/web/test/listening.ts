import type { Page } from 'playwright-core';
import { eventually } from '#testing/eventually';

/** Runs in the page: whatever the app connects to the speakers also goes to an analyser and, if asked, a recorder. */
function tapSpeakers(record: boolean): void {
  const RECORDER = `registerProcessor('recorder', class extends AudioWorkletProcessor {
    process([[left]]) { this.port.postMessage(left ? left.slice() : new Float32Array(128)); return true; }
  })`;
  const { connect } = AudioNode.prototype;
  globalThis.recorded = [];
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const { context } = target;
      connect.call(
        this,
        (globalThis.analyser = new AnalyserNode(context, { fftSize: 16_384, smoothingTimeConstant: 0 })),
      );
      if (record) {
        void context.audioWorklet
          .addModule(URL.createObjectURL(new Blob([RECORDER], { type: 'text/javascript' })))
          .then(() => {
            const recorder = (globalThis.recorder = new AudioWorkletNode(context, 'recorder'));
            recorder.port.onmessage = ({ data }) => {
              if (globalThis.recorded.length === 0 && !data.some(Boolean)) return;
              if (globalThis.recorded.push(data) === 1) globalThis.onFirstSound?.();
            };
            connect.call(this, recorder);
            connect.call(recorder, target);
          });
      }
    }
    return connect.call(this, target, ...rest);
  };
}

/** Takes effect from the next page load. Recording needs a page opened with `bypassCSP`. */
export async function listenTo(page: Page, { record = false } = {}): Promise<void> {
  await page.addInitScript(tapSpeakers, record);
}

/**
 * Presses Play and returns the left channel of the first `frames` that reach the speakers. `meanwhile` runs just after
 * the first sound, with the audio clock stopped.
 */
export async function recordPlayback(
  page: Page,
  frames: number,
  meanwhile?: () => Promise<void>,
): Promise<Float32Array> {
  await eventually(async () => expect(await page.evaluate('Boolean(globalThis.recorder)')).toBe(true));
  if (meanwhile) await page.evaluate('void (globalThis.onFirstSound = () => recorder.context.suspend())');
  await page.keyboard.press('Space');
  if (meanwhile) {
    await eventually(async () =>
      expect(await page.evaluate('recorded.length > 0 && recorder.context.state')).toBe('suspended'),
    );
    await meanwhile();
    await page.evaluate('recorder.context.resume()');
  }
  await eventually(async () => expect(await page.evaluate('recorded.length * 128')).toBeGreaterThanOrEqual(frames));
  const base64 = await page.evaluate(async () => {
    const bytes = new Uint8Array(await new Blob(globalThis.recorded).arrayBuffer());
    return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  });
  return new Float32Array(Uint8Array.from(Buffer.from(base64, 'base64')).buffer).subarray(0, frames);
}

/** Waits until the strongest tone at the speakers is within 1% of `hertz`. */
export function expectTone(page: Page, hertz: number): Promise<void> {
  return eventually(async () => {
    const heard = await page.evaluate(() => {
      const levels = new Float32Array(globalThis.analyser.frequencyBinCount);
      globalThis.analyser.getFloatFrequencyData(levels);
      const loudest = Math.max(...levels);
      return loudest > -50 ? (levels.indexOf(loudest) * 24_000) / levels.length : 0;
    });
    expect(Math.abs(heard / hertz - 1)).toBeLessThan(0.01);
  });
}
