import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeFile } from '#testing/audio-fixtures';
import { button, chooseFiles, download, expectAccessible, heading } from '#testing/browser';
import { eventually } from '#testing/eventually';
import { BEAT_RATE, writeBeat } from '#testing/sample-packs';
import { unzip } from '#testing/zip';

const SECONDS = 4;
/** One step of the exported 16-bit files. */
const STEP = 2 ** -15;

/** Runs in the page: notes every buffer that is sent to the speakers, and when. */
function notePlayback() {
  const { start } = AudioBufferSourceNode.prototype;
  globalThis.played = [];
  AudioBufferSourceNode.prototype.start = function (when) {
    globalThis.played.push({ frame: when * this.context.sampleRate, samples: [...this.buffer.getChannelData(0)] });
    start.call(this, when);
  };
}

/** The first `count` buffers that `action` makes the page play. */
async function playedBy(page, action, count = 1) {
  await page.evaluate('played.length = 0');
  await action();
  await eventually(async () => expect(await page.evaluate('played.length')).toBeGreaterThanOrEqual(count));
  return JSON.parse(await page.evaluate(`JSON.stringify(played.slice(0, ${count}))`));
}

function worstError(heard, wanted) {
  expect(heard).toHaveLength(wanted.length);
  return heard.reduce((worst, sample, frame) => Math.max(worst, Math.abs(sample - wanted[frame])), 0);
}

export async function samplePacksJourney(site) {
  const page = await site.signedIn('drummer@example.test', '/sample-packs', {
    viewport: { width: 1400, height: 1100 },
  });
  await chooseFiles(page, await writeBeat(join(site.directory, 'Beat.wav'), SECONDS), 'Choose a song');
  await button(page, 'Make a sample pack').click();
  await page.getByLabel('The file as it is').check();
  // One cluster for each class, so that the lanes are known.
  await page.getByRole('slider', { name: 'Number of samples' }).fill('1');
  await button(page, 'Make the pack').click();
  await button(page, 'Export').waitFor();

  const saved = (tab = page) => tab.getByText('Saved', { exact: true }).waitFor();
  const inspector = page.getByRole('region', { name: 'Inspector' });
  /** The whole recording is on show, so a time is a share of the width. */
  async function pointAt(seconds, lane) {
    const canvas = await page.locator('.timeline canvas').boundingBox();
    const row = await page.locator('.lane-names').getByText(lane, { exact: true }).boundingBox();
    return [canvas.x + (canvas.width * seconds) / SECONDS, row.y + row.height / 2];
  }

  // The first hit is the first kick. It is suppressed, and then a snare is given a cluster of its own.
  await page.keyboard.press('ArrowRight');
  await heading(page, /^kick-\d at 0:00\.2\d\d$/).waitFor();
  await inspector.getByText(/classed as kick/).waitFor();
  await page.keyboard.press('s');
  await button(inspector, 'Restore').waitFor();
  await page.mouse.click(...(await pointAt(0.75, 'snare-1')));
  await button(inspector, 'Move to…').click();
  await button(page, 'New tom').click();
  await heading(page, /^tom-1 at 0:00\.7\d\d$/).waitFor();
  await page.mouse.dblclick(...(await pointAt(2.13, 'tom-1')));
  await heading(page, /^tom-1 at 0:02\.1\d\d$/).waitFor();

  await page.mouse.move(...(await pointAt(0.4, 'tom-1')));
  await page.mouse.down();
  await page.mouse.move(...(await pointAt(3, 'tom-1')));
  await page.mouse.up();
  await heading(page, '2 hits').waitFor();

  await button(page, 'Play tom-1').click();
  await inspector.getByRole('slider', { name: 'End of the sample' }).fill('99');
  await button(page, 'Favourite tom-1').click();
  await button(page, 'Lock tom-1').click();
  await page.keyboard.press('d');
  await page.getByText('The cluster is locked. Unlock it first.').waitFor();
  await page.keyboard.press('j');
  await inspector.getByText(/least confident first/).waitFor();
  await expectAccessible(page);
  await page.keyboard.press('s');
  await page.keyboard.press('Control+z');
  await saved();

  // An edit that is still on its way survives a reload, although another tab has edited meanwhile.
  const other = await page.context().newPage();
  await other.goto(page.url());
  await page.route('**/edits', (route) => (route.request().method() === 'POST' ? undefined : route.continue()));
  await button(page, 'Favourite kick-1').click();
  await button(other, 'Favourite snare-1').click();
  await saved(other);
  await other.close();
  await page.addInitScript(notePlayback);
  await page.goto('/library');
  await page.unrouteAll();
  await page.goBack();
  await page.reload();
  await saved();
  expect(await page.getByRole('button', { name: /^Favourite/, pressed: true }).count()).toBe(3);

  const [pad] = await playedBy(page, () => button(page, 'Play tom-1').click());
  await page.getByLabel('Rebuild', { exact: true }).check();
  const blocks = await playedBy(page, () => button(page, 'Play').click(), 23);

  await button(page, 'Export').click();
  const zip = await download(button(page, 'Download ZIP'));
  expect(zip.name).toBe('Beat - sample pack.zip');
  const files = await unzip(zip.bytes);
  expect((await download(button(page, /^MIDI/))).bytes).toEqual(files['drums.mid']);

  const { hits, clusters, edit_count } = JSON.parse(String(files['manifest.json']));
  const labelsAt = (seconds) => hits.filter(({ time }) => Math.abs(time - seconds) < 0.04).map(({ label }) => label);
  expect(edit_count).toBe(8);
  expect(labelsAt(0.25)).not.toContain('kick');
  expect(labelsAt(1.25)).toContain('kick');
  expect(labelsAt(0.75)).not.toContain('snare');
  expect(hits.filter(({ label }) => label === 'tom').map(({ time }) => time.toFixed(1))).toEqual([
    expect.stringMatching(/0\.[78]/),
    '2.1',
  ]);
  expect(clusters.filter(({ favorite }) => favorite).map(({ name }) => name)).toEqual(['kick-1', 'snare-1', 'tom-1']);
  expect(Object.keys(files).filter((name) => name.startsWith('hits/'))).toEqual(hits.map(({ file }) => file));
  expect(String(files['kit.sfz'])).toContain('tom-1.wav');

  async function audioOf(name) {
    const path = join(site.directory, 'exported.wav');
    await writeFile(path, files[name]);
    return (await decodeFile(path)).channels[0];
  }
  const tom = await audioOf('samples/tom-1.wav');
  expect(tom).toHaveLength(0.1 * BEAT_RATE);
  expect(worstError(pad.samples, tom)).toBeLessThanOrEqual(STEP);
  const heard = blocks.flatMap(({ samples }) => samples);
  expect(worstError(heard, (await audioOf('rebuild.wav')).subarray(0, heard.length))).toBeLessThanOrEqual(STEP);
  for (const { frame } of blocks) expect(frame).toBeCloseTo(Math.round(frame), 6);
}
