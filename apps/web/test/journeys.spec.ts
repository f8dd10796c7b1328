import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeFile, signalToErrorDb, writeSong } from '#testing/audio-fixtures';
import {
  balanceShown,
  button,
  chooseFiles,
  describeInBrowser,
  download,
  expectAccessible,
  heading,
  separate,
  signIn,
} from '#testing/browser';
import { eventually } from '#testing/eventually';
import { writeTinyModel } from '#testing/tiny-model';
import { accountJourney, LINKS } from './account-journey.ts';
import { karaokeJourney } from './karaoke-journey.ts';
import { samplePacksJourney } from './sample-packs-journey.ts';
import { stretchJourney } from './stretch-journey.ts';
import { webhooksJourney } from './webhooks-journey.ts';

const HTML_NAME = '<img src=x onerror=alert(1)> & "quotes" <b>bold.wav';

describeInBrowser('the customer app', { MODEL_SYNC_SECONDS: '1', SIGNUP_CREDITS: '2', ...LINKS }, (site) => {
  let song;
  let twoParts;
  beforeAll(async () => {
    song = await writeSong(join(site.directory, 'song.wav'), { seconds: 4 });
    twoParts = await writeSong(join(site.directory, 'long.wav'), { seconds: 55 });
  });

  test('sign in, upload, separate, play and download', async () => {
    const page = await site.open();
    await page.goto('/');
    await page.getByText('Up to 30 s').waitFor();
    await expectAccessible(page);
    await signIn(page, 'first@example.com');
    await balanceShown(page, 2);
    await expectAccessible(page);

    await chooseFiles(page, song);
    await page.getByRole('region', { name: 'Options and price' }).getByText('1 credit', { exact: true }).waitFor();
    await expectAccessible(page);
    await button(page, 'Separate').click();
    await button(page, 'Loop').click();
    await button(page, 'Play').click();
    await eventually(async () => expect(await page.getByRole('timer').innerText()).toMatch(/^0:0[1-3]/));
    // Out of the loop, it stops at the end of the song.
    await button(page, 'Loop').click();
    await button(page, 'Play').waitFor();
    await balanceShown(page, 1);
    await expectAccessible(page);

    const stems = {};
    for (const name of ['vocals', 'bass']) {
      const file = await download(button(page, new RegExp(`^Download ${name}`, 'i')));
      expect(file.name).toMatch(new RegExp(`${name}.*\\.wav$`));
      stems[name] = (await decodeFile(file.path)).channels;
    }
    expect((await download(button(page, /^Download all as ZIP/))).bytes.toString('latin1', 0, 2)).toBe('PK');

    await button(page, 'Mute drums').click();
    await button(page, 'Mute other').click();
    await page.getByRole('slider', { name: 'Vocals volume' }).fill('-6');
    const mix = await decodeFile((await download(button(page, 'Download this mix'))).path);
    const wanted = stems.bass.map((samples, channel) =>
      samples.map((sample, frame) => sample + 10 ** (-6 / 20) * stems.vocals[channel][frame]),
    );
    expect(signalToErrorDb(wanted, mix.channels)).toBeGreaterThan(60);

    await page.reload();
    expect(await button(page, 'Mute drums').getAttribute('aria-pressed')).toBe('true');
  });

  test('describe a sound, see how it is understood, and choose models', async () => {
    site.expectConsoleError(/status of 422.*\/descriptions\/preview$/);
    await writeTinyModel(join(site.directory, 'model'), { manifest: { id: 'twin', name: 'Twin' } });
    await eventually(async () => expect(await (await fetch(`${site.service.url}/v1/models`)).text()).toContain('twin'));
    const page = await site.signedIn('describer@example.com');
    await chooseFiles(page, song);
    const box = page.getByRole('textbox', { name: 'Or describe a sound' });

    await box.fill('the <b>dog</b> barking');
    await page.getByText(/^No installed model can isolate .*dog.* can isolate vocals/).waitFor();
    expect(await button(page, 'Separate').isDisabled()).toBe(true);
    await page
      .getByRole('group', { name: 'What can be done instead' })
      .getByRole('button', { name: 'Only the bass' })
      .click();
    await page.getByRole('definition').getByText('The bass', { exact: true }).waitFor();
    await box.fill('Remove teh drums');
    await page.getByRole('definition').getByText('Everything but the drums').waitFor();
    await page.getByRole('combobox', { name: 'Model' }).selectOption({ label: 'Balanced ensemble' });
    await page.getByRole('region', { name: 'Options and price' }).getByText('2 credits', { exact: true }).waitFor();
    await expectAccessible(page);

    await page.getByRole('combobox', { name: 'Model' }).selectOption({ label: 'Twin' });
    await button(page, 'Separate').click();
    await page.getByRole('group', { name: 'target' }).getByText('Everything but the drums').waitFor();
    await page.getByText('“Remove teh drums” · Balanced · WAV · twin').waitFor();
    await balanceShown(page, 1);
  });

  test('split a stem into parts, and mix them by their names', async () => {
    const manifest = {
      id: 'lows',
      stems: ['thump', 'sub_bass', 'fret_noise', 'growl'],
      input: 'bass',
      relative_cost: 0.1,
    };
    await writeTinyModel(join(site.directory, 'model'), { manifest });
    await eventually(async () => expect(await (await fetch(`${site.service.url}/v1/models`)).text()).toContain('lows'));
    const page = await site.signedIn('splitter@example.com');
    await chooseFiles(page, song);
    await page.getByRole('checkbox', { name: 'Split the bass into parts' }).check();
    const panel = page.getByRole('region', { name: 'Options and price' });
    await panel.getByText('Fret noise').waitFor();
    await panel.getByText('1 credit', { exact: true }).waitFor();
    await expectAccessible(page);

    await button(page, 'Separate').click();
    await page.getByText('7 stems · Balanced · WAV').waitFor();
    await button(page, 'Mute sub bass').click();
    expect(await button(page, 'Mute sub bass').getAttribute('aria-pressed')).toBe('true');
  });

  test('too few credits leads to checkout and back to the same file and options', async () => {
    const page = await site.signedIn('buyer@example.com');
    await chooseFiles(page, twoParts);
    await page.getByRole('radio', { name: 'Best' }).check();
    await page.getByRole('radio', { name: '2 stems' }).check();
    await page.getByText('You need 2 more credits.').waitFor();

    await button(page, 'Buy credits').click();
    await expectAccessible(page);
    await button(page, 'Buy Starter').click();
    await button(page, /^Cancel/).click();
    await page.getByText('You were not charged').waitFor();

    await button(page, 'Buy credits').click();
    await button(page, 'Buy Starter').click();
    await button(page, /^Pay \$/).click();
    await page.getByText('40 credits added').waitFor();
    await balanceShown(page, 42);
    await button(page, 'Separate').click();
    await page.getByText('2 stems · Best · WAV').waitFor();
    await balanceShown(page, 38);
  });

  test('a refused file says why and costs nothing, and the rest of the drop goes ahead', async () => {
    site.expectConsoleError(/status of 422.*\/complete$/);
    const page = await site.signedIn('dropper@example.com', '/library');
    await expectAccessible(page);
    const dataTransfer = await page.evaluateHandle(
      (base64) => {
        const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
        const transfer = new DataTransfer();
        transfer.items.add(new File(['This is a shopping list.'], 'notes.mp3'));
        transfer.items.add(new File([new Uint8Array(101 * 2 ** 20)], 'huge.wav'));
        for (const name of ['one.wav', 'two.wav']) transfer.items.add(new File([bytes], name));
        return transfer;
      },
      await readFile(song, 'base64'),
    );
    await page.dispatchEvent('main', 'dragenter', { dataTransfer });
    await page.getByText('Drop to add').waitFor();
    await page.dispatchEvent('main', 'drop', { dataTransfer });

    const alertOf = (name) => page.getByRole('listitem').filter({ hasText: name }).getByRole('alert').innerText();
    expect(await alertOf('notes.mp3')).toMatch(/audio/);
    expect(await alertOf('huge.wav')).toMatch(/101\sMB.*allows 100\sMB/);
    await balanceShown(page, 2);
    await button(page, 'Separate 2 files').click();
    await eventually(async () => expect(await page.getByText(/^Kept until/).count()).toBe(2));
    await balanceShown(page, 0);
    await expectAccessible(page);
  });

  test('a waiting job shows its place, outlives a reload, and is refunded when cancelled', async () => {
    const page = await site.signedIn('impatient@example.com');
    // No worker takes this user's separations, so the job waits however slowly the test runs.
    await site.sql(`
      CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
        IF NEW.user_id IN (SELECT id FROM users WHERE email = 'impatient@example.com') THEN
          NEW.available_at = now() + interval '1 hour';
        END IF;
        RETURN NEW;
      END $$;
      CREATE TRIGGER hold BEFORE INSERT ON tasks FOR EACH ROW WHEN (NEW.queue = 'separation') EXECUTE FUNCTION hold()`);
    await chooseFiles(page, song);
    await button(page, 'Separate').click();
    await balanceShown(page, 1);
    await page.reload();
    await heading(page, /in the queue$/).waitFor();
    await expectAccessible(page);

    await button(page, 'Cancel job').click();
    await button(page, 'Cancel and refund').click();
    await page.getByText('You got 1 credit back.').waitFor();
    await balanceShown(page, 2);
    await expectAccessible(page);
  });

  describe('an interrupted upload', () => {
    /** Lets the first part through, and fails the second until `mend` is called. */
    async function interrupt(email) {
      site.expectConsoleError(/ERR_CONNECTION_RESET.*partNumber=2/);
      const page = await site.signedIn(email);
      const stored = [];
      let broken = true;
      await page.route(/partNumber=2/, (route) => (broken ? route.abort('connectionreset') : route.continue()));
      page.on('response', (response) => {
        if (response.request().method() === 'PUT') stored.push(new URL(response.url()).searchParams.get('partNumber'));
      });
      await chooseFiles(page, twoParts);
      await eventually(() => expect(stored).toEqual(['1']));
      await page.getByText(/^Connection lost, trying again/).waitFor();
      return { page, stored, mend: () => (broken = false) };
    }

    test('shows its waveform meanwhile, and goes on when the connection is back', async () => {
      const { page, stored, mend } = await interrupt('tunnel@example.com');
      await page.getByRole('listitem').locator('.waveform').first().waitFor();
      await expectAccessible(page);
      mend();
      await page.getByText(/^Ready · 0:55/).waitFor();
      expect(stored).toEqual(['1', '2']);
    });

    test('goes on after a reload from the kept file, with the chosen options', async () => {
      const { page, stored, mend } = await interrupt('reloader@example.com');
      await page.getByRole('radio', { name: 'FLAC' }).check();
      await page.goto('/health');
      mend();
      await page.goBack();
      await page.getByText(/^Ready · 0:55/).waitFor();
      expect(stored).toEqual(['1', '2']);
      expect(await page.getByRole('radio', { name: 'FLAC' }).isChecked()).toBe(true);
    });

    test('asks for the file again if no copy was kept, and sends only what is missing', async () => {
      const { page, stored, mend } = await interrupt('forgetful@example.com');
      await page.goto('/health');
      await page.evaluate(() => new Promise((resolve) => (indexedDB.deleteDatabase('stemhouse').onsuccess = resolve)));
      mend();
      await page.goto('/');
      await chooseFiles(page, twoParts, 'Choose it again');
      await page.getByText(/^Ready · 0:55/).waitFor();
      expect(stored).toEqual(['1', '2']);
    });
  });

  test('the library: a name full of HTML, search, Back, a second version and deletion', async () => {
    const page = await site.signedIn('collector@example.com');
    await separate(page, { name: HTML_NAME, mimeType: 'audio/wav', buffer: await readFile(song) });
    expect(await page.title()).toBe(`${HTML_NAME} · Stemhouse`);
    await button(page, 'Run again').click();
    await page.getByRole('radio', { name: '2 stems' }).check();
    await button(page, 'Separate').click();
    await button(page, 'Solo instrumental').waitFor();
    await button(page, /^Download Instrumental/).waitFor();

    await page.getByRole('link', { name: 'Library' }).click();
    await page.getByText('2 versions, kept until').waitFor();
    expect(await page.locator(':focus').innerText()).toBe('Library');
    await expectAccessible(page);
    await page.getByRole('searchbox').fill('nothing like it');
    await heading(page, 'No matches').waitFor();
    await page.getByRole('searchbox').fill('<b>');
    await page.getByRole('link', { name: HTML_NAME }).click();
    await page.getByRole('link', { name: '4 stems · Balanced' }).waitFor();
    await heading(page, HTML_NAME).waitFor();
    expect(await page.locator('img, b').count()).toBe(0);
    await expectAccessible(page);

    await page.goBack();
    expect(await page.getByRole('searchbox').inputValue()).toBe('<b>');
    expect(await page.title()).toBe('Library · Stemhouse');
    await page.goForward();
    await button(page, 'Delete').click();
    await button(page, 'Delete for good').click();
    await heading(page, 'Your library is empty').waitFor();
  });

  test('an API key works until it is revoked, and signing out ends the session in every tab', async () => {
    const page = await site.signedIn('developer@example.com', '/developers');
    await button(page, 'New key').click();
    await page.keyboard.type('My script\n');
    const key = await page.getByRole('dialog').getByText(/^sk_/).innerText();
    await button(page, 'Done').click();
    await expectAccessible(page);
    const statusWithKey = async () =>
      (await fetch(`${site.service.url}/v1/me`, { headers: { authorization: `Bearer ${key}` } })).status;
    expect(await statusWithKey()).toBe(200);
    await button(page, 'Revoke My script').click();
    await button(page, 'Revoke key').click();
    await heading(page, 'No keys yet').waitFor();
    expect(await statusWithKey()).toBe(401);

    const otherTab = await page.context().newPage();
    await otherTab.goto('/account');
    await button(otherTab, 'Sign out').waitFor();
    await expectAccessible(otherTab);
    await button(otherTab, 'Sign out').click();
    await heading(otherTab, 'Take the song apart.').waitFor();
    await button(page, 'Sign in to continue').waitFor();
  });

  test('a customer verifies, gets a receipt, caps a key, takes their data and signs out everywhere', () =>
    accountJourney(site, song));

  test('a pile of karaoke files is named, detailed and exported as previewed', () => karaokeJourney(site));

  test('a sample pack is edited in two tabs, and its ZIP holds what was heard', () => samplePacksJourney(site));

  test('a track is chosen, and a stretch of it tried before the whole', () => stretchJourney(site, song));

  test('a webhook is added, tested, sent again, given a new secret and deleted', () => webhooksJourney(site));

  test('an outage is named and can be retried, and deleting the account signs out', async () => {
    site.expectConsoleError(/ERR_CONNECTION_REFUSED.*\/v1\/me\/library/);
    const page = await site.signedIn('leaver@example.com');
    await page.route('**/v1/me/library*', (route) => route.abort('connectionrefused'));
    await page.getByRole('link', { name: 'Library' }).click();
    await page.getByText('Stemhouse could not be reached').waitFor();
    await page.unroute('**/v1/me/library*');
    await button(page, 'Try again').click();
    await heading(page, 'Your library is empty').waitFor();

    await page.getByRole('link', { name: 'Account' }).click();
    await page.getByText('0 B of 2 GB stored').waitFor();
    await button(page, 'Delete account').click();
    await page.keyboard.type('delete\n');
    await heading(page, 'Take the song apart.').waitFor();
  });

  test('pages fall back to their app, but missing routes and files stay 404', async () => {
    const get = (path, headers = {}) =>
      fetch(site.service.url + path, { headers: { accept: 'text/html', ...headers } });
    const page = await get('/library/anything');
    const html = await page.text();
    expect(page.headers.get('cache-control')).toBe('no-cache');
    expect(page.headers.get('content-security-policy')).toMatch(
      /default-src 'none'.*script-src 'self' 'wasm-unsafe-eval';/,
    );
    expect(await (await get('/admin/jobs/anything')).text()).toContain('<title>Stemhouse admin</title>');

    const script = await get(/src="([^"]+)"/.exec(html)[1], { 'accept-encoding': 'br' });
    expect(Object.fromEntries(script.headers)).toMatchObject({
      'cache-control': expect.stringContaining('immutable'),
      'content-encoding': 'br',
    });
    expect(await script.text()).toContain('Take the song apart');

    const missing = [
      '/v1/nothing',
      '/v1',
      '/assets/gone-12345678.js',
      '/assets/..%2f..%2fapi%2fsrc%2fmain.js',
      '/.stamp/x.js',
    ];
    for (const response of [
      ...(await Promise.all(missing.map((path) => get(path)))),
      await get('/jobs', { accept: '*/*' }),
    ]) {
      expect([response.url, response.status, (await response.json()).error.code]).toEqual([
        response.url,
        404,
        'not_found',
      ]);
    }
  });
});
