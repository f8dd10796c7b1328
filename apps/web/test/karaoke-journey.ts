import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeSong } from '#testing/audio-fixtures';
import { balanceShown, button, chooseFiles, download, expectAccessible, heading } from '#testing/browser';
import { flashingGraphics, zipOf } from '#testing/karaoke-fixtures';
import { unzip } from '#testing/zip';

const file = (name, content) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });

export async function karaokeJourney(site) {
  const mp3 = await readFile(await writeSong(join(site.directory, 'karaoke.mp3'), { seconds: 1 }));
  const graphics = flashingGraphics(1);
  const page = await site.signedIn('host@example.com', '/karaoke');
  await heading(page, 'Drop your pile here').waitFor();
  await chooseFiles(page, [
    file('KX7-03 - Ana Sol - Rio.MP3', mp3),
    file('kx7-03 - ana sol - rio.cdg', graphics),
    file('plain.mp3', mp3),
    file('zipped.zip', await zipOf({ 'x.mp3': mp3, 'x.cdg': graphics })),
    file('00001.MCG', 'x'),
    file('list.txt', '041|Old|One\r\n'),
  ]);
  await page.getByText('MCG is not supported').waitFor();
  await chooseFiles(
    page,
    file('details.csv', Buffer.from('File;Artist;Title\nzipped;Zoë;<b>Why?', 'latin1')),
    'Import CSV',
  );
  await chooseFiles(page, file('words.lrc', '[ar:Luz]\n[00:00.50]señor'), 'Choose lyrics for plain.mp3');
  await page.getByLabel('Title of plain.mp3').fill('Mar');
  await page.getByLabel('Read details from file names').fill('D-# - A - T');
  await page.getByLabel('Mask', { exact: true }).check();
  await page.getByLabel('Name mask').fill('A/I T');
  const names = ['Luz/042 Mar', 'Zoë/043 _b_Why_', 'Ana Sol/044 Rio'];
  await page.getByLabel('Preview of names').getByText('Luz/043 Mar').waitFor();
  await button(page, 'Export 3 tracks').waitFor();

  // The pile outlasts a reload, and the library lends a track with its graphics.
  await page.reload();
  await button(page, 'Remove KX7-03 - Ana Sol - Rio.MP3').click();
  await button(page, 'From library').click();
  await button(page, 'Original of KX7-03 - Ana Sol - Rio.MP3').click();
  await page.locator('[aria-label="Graphics of kx7-03 - ana sol - rio.cdg"][aria-pressed=true]').waitFor();
  await button(page, 'Done').click();
  expect((await page.getByLabel('Preview of names').innerText()).split('\n')).toEqual(
    names.map((name) => `${name}.mp3`),
  );

  await page.getByLabel('Vocals').selectOption('separate');
  await page.getByText('You need 1 more credit.').waitFor();
  await expectAccessible(page);
  await page.getByLabel('Vocals').selectOption('original');
  await button(page, 'Export 3 tracks').click();
  await heading(page, '3 tracks exported').waitFor();
  await balanceShown(page, 2);
  await expectAccessible(page);

  const files = await unzip((await download(button(page, /^Download ZIP/))).bytes);
  expect(Object.keys(files)).toEqual([...names.flatMap((name) => [`${name}.mp3`, `${name}.cdg`]), 'list.txt']);
  expect(names.map((name) => files[`${name}.cdg`].equals(graphics))).toEqual([false, true, true]);
  expect(String(files['list.txt'])).toBe('041|Old|One\r\n042|Mar|Luz\r\n043|<b>Why?|Zoë\r\n044|Rio|Ana Sol\r\n');

  await button(page, 'Delete').click();
  await button(page, 'Delete for good').click();
  await heading(page, '3 tracks').waitFor();

  // A file that has left the library since is marked, and the rest go ahead.
  site.expectConsoleError(/status of 404.*\/v1\/(exports|assets)/);
  await page.getByRole('link', { name: 'Library' }).click();
  await page.getByRole('link', { name: 'plain.mp3' }).click();
  await button(page, 'Delete').click();
  await button(page, 'Delete for good').click();
  await page.getByRole('link', { name: 'zipped.zip' }).waitFor();
  await page.getByRole('link', { name: 'Karaoke', exact: true }).click();
  await button(page, 'Export 3 tracks').click();
  await page
    .getByRole('row', { name: /plain.mp3/ })
    .getByText('deleted from your library')
    .waitFor();
  await button(page, 'Export 2 tracks').waitFor();
}
