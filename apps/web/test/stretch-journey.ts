import { join } from 'node:path';
import { decodeFile } from '#testing/audio-fixtures';
import { button, chooseFiles, download, expectAccessible } from '#testing/browser';
import { eventually } from '#testing/eventually';
import { writeFilm } from '#testing/film-fixtures';

export async function stretchJourney(site, song) {
  const page = await site.signedIn('trier@example.com');
  const priceIs = (text) =>
    page.getByRole('region', { name: 'Options and price' }).getByText(text, { exact: true }).waitFor();
  const edge = (name) => page.getByRole('slider', { name: `${name} of the stretch` });
  const edges = () =>
    Promise.all(['Start', 'End'].map(async (name) => Number(await edge(name).getAttribute('aria-valuenow'))));
  const edgesAre = (...seconds) =>
    eventually(async () => expect(await edges()).toEqual(seconds.map((at) => expect.closeTo(at, 0))));

  await chooseFiles(page, await writeFilm(join(site.directory, 'film.mkv'), song, 40));
  await page.getByText('The file has 2 audio tracks.').waitFor();
  await priceIs('1 credit');
  await page.getByRole('combobox', { name: 'Audio track' }).selectOption({ label: 'Track 1 · Commentary · 0:40' });
  await priceIs('2 credits');
  await button(page, /^Try 30\ss first/).click();
  await priceIs('1 credit');
  await button(page, 'Whole song').click();
  await priceIs('2 credits');

  const { x, y, width } = await page.locator('.stretch-strip').boundingBox();
  const at = (seconds) => ({ x: x + (width * seconds) / 40, y: y + 30 });
  await page.mouse.move(at(20).x, at(20).y);
  await page.mouse.down();
  await page.mouse.move(at(10).x, at(10).y, { steps: 3 });
  await page.mouse.up();
  await edgesAre(10, 20);
  const screen = await page.context().newCDPSession(page);
  for (const [type, ...seconds] of [['touchStart', 15], ['touchMove', 20], ['touchMove', 25], ['touchEnd']]) {
    await screen.send('Input.dispatchTouchEvent', { type, touchPoints: seconds.map(at) });
  }
  await edgesAre(20, 30);

  await page.getByRole('textbox', { name: 'Start' }).fill('0:20,5');
  await page.getByRole('textbox', { name: 'End' }).fill('22');
  await page.keyboard.press('Enter');
  await edge('End').press('ArrowRight');
  await edge('Start').press('Shift+ArrowLeft');
  await page.reload();
  await priceIs('1 credit');
  await expectAccessible(page);
  await button(page, 'Separate').click();
  await page.getByText('These stems are of a stretch only, 0:20.4 to 0:23.').waitFor();
  const { channels } = await decodeFile((await download(button(page, /^Download vocals/i))).path);
  expect(channels.map(({ length }) => length)).toEqual([57_330]);

  await button(page, 'Separate the whole song').click();
  await priceIs('2 credits');
  await edgesAre(0, 40);
}
