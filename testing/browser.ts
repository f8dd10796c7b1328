import { existsSync } from 'node:fs';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import pg from 'pg';
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from 'playwright-core';
import { type LocalService, startLocalService } from '#local';
import { QUICK_START } from './test-environment.ts';
import { writeTinyModel } from './tiny-model.ts';

// The headless shell comes first: it is the same engine, and does not load a browser's own interface for every window.
const BROWSER_NAMES = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
];
const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--mute-audio',
];
/** A ceiling for hangs, not a measure of speed. */
const WAIT_MS = 180_000;

const executablePath =
  process.env.CHROMIUM_PATH ||
  [
    ...BROWSER_NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name))),
    MAC_CHROME,
  ].find(existsSync);

const NO_BROWSER = 'No Chromium was found. Install it, or set CHROMIUM_PATH.';

/** A browser and the whole service, with the tiny model. */
export class Site {
  service!: LocalService;
  directory!: string;
  #browser?: Browser;
  #problems: string[] = [];
  #expected: RegExp[] = [];

  async start(environment: NodeJS.ProcessEnv): Promise<void> {
    if (!executablePath) throw new Error(NO_BROWSER);
    this.directory = await mkdtemp(join(tmpdir(), 'stemhouse-browser-'));
    const { PATH, HOME } = process.env;
    const STEMHOUSE_MODEL_DIR = await writeTinyModel(join(this.directory, 'model'));
    this.service = await startLocalService({
      dataDirectory: join(this.directory, 'data'),
      port: 0,
      environment: {
        PATH,
        HOME,
        ORT_DISABLE_TELEMETRY: '1',
        ...QUICK_START,
        // On a loaded machine, a free plan's job would hardly run.
        WORKER_BACKGROUND_NICE: '0',
        STEMHOUSE_MODEL_DIR,
        STEMHOUSE_CACHE_DIR: join(this.directory, 'cache'),
        ...environment,
      },
    });
    this.#browser = await chromium.launch({ executablePath, args: QUIET_FLAGS });
  }

  async stop(): Promise<void> {
    await this.#browser?.close();
    await this.service?.stop();
    if (this.directory) await rm(this.directory, { recursive: true, force: true });
  }

  /** A page in a fresh profile. Its console errors, and any request that would leave this machine, fail the test. */
  async open(options: BrowserContextOptions = {}): Promise<Page> {
    const context = await this.#browser!.newContext({
      baseURL: this.service.url,
      locale: 'en-US',
      reducedMotion: 'reduce',
      ...options,
    });
    context.setDefaultTimeout(WAIT_MS);
    context.on('console', (message) => {
      if (message.type() === 'error') this.#problems.push(`${message.text()} at ${message.location().url}`);
    });
    context.on('weberror', (error) => this.#problems.push(String(error.error().stack)));
    await context.route(
      ({ hostname }) => hostname !== new URL(this.service.url).hostname,
      (route) => {
        this.#problems.push(`A request to ${route.request().url()}`);
        return route.abort();
      },
    );
    return context.newPage();
  }

  /** A page on which `email` has signed in, starting from `path`. */
  async signedIn(email: string, path = '/', options?: BrowserContextOptions): Promise<Page> {
    const page = await this.open(options);
    await page.goto(path);
    await signIn(page, email);
    return page;
  }

  /** Chromium logs every failed request, also those that a test causes on purpose. */
  expectConsoleError(pattern: RegExp): void {
    this.#expected.push(pattern);
  }

  /** Closes the test's pages and returns what went wrong on them. */
  async finishTest(): Promise<string[]> {
    const problems = this.#problems.filter((problem) => !this.#expected.some((pattern) => pattern.test(problem)));
    await Promise.all(this.#browser?.contexts().map((context) => context.close()) ?? []);
    this.#problems = [];
    this.#expected = [];
    return problems;
  }

  async sql(statement: string): Promise<void> {
    const client = new pg.Client({ connectionString: this.service.infrastructure.postgres.url, ssl: false });
    await client.connect();
    await client.query(statement).finally(() => client.end());
  }
}

/** Tests that share one site. Without a browser they are skipped, except in CI, where they fail. */
export function describeInBrowser(name: string, environment: NodeJS.ProcessEnv, define: (site: Site) => void): void {
  const skipped = !executablePath && !process.env.CI;
  if (skipped) process.stderr.write(`Skipping the browser tests of ${name}. ${NO_BROWSER}\n`);
  (skipped ? describe.skip : describe)(name, () => {
    const site = new Site();
    beforeAll(() => site.start(environment));
    afterEach(async () => expect(await site.finishTest()).toEqual([]));
    afterAll(() => site.stop());
    define(site);
  });
}

export const button = (scope: Page | Locator, name: string | RegExp): Locator =>
  scope.getByRole('button', { name, exact: true });

export const heading = (page: Page, name: string | RegExp): Locator => page.getByRole('heading', { name, exact: true });

export const balanceShown = (page: Page, credits: number): Promise<void> =>
  page.getByRole('link', { name: new RegExp(`^Balance: ${credits} credits?$`) }).waitFor();

export async function signIn(page: Page, email: string): Promise<void> {
  await button(page, /^Sign in/).click();
  await page.getByLabel('Or use any email').fill(email);
  await button(page, 'Sign in').click();
  await page.getByRole('link', { name: 'Account' }).or(button(page, 'Sign out')).first().waitFor();
}

export async function chooseFiles(
  page: Page,
  files: Parameters<Page['setInputFiles']>[1],
  name = 'Choose files',
): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, name).click()]);
  await chooser.setFiles(files);
}

/** Takes a file from the first page to the mixer. */
export async function separate(page: Page, file: Parameters<Page['setInputFiles']>[1]): Promise<void> {
  await chooseFiles(page, file);
  await button(page, 'Separate').click();
  await button(page, 'Play').waitFor();
}

export async function download(trigger: Locator): Promise<{ name: string; path: string; bytes: Buffer }> {
  const [saved] = await Promise.all([trigger.page().waitForEvent('download'), trigger.click()]);
  const path = await saved.path();
  return { name: saved.suggestedFilename(), path, bytes: await readFile(path) };
}

/** Runs axe on the page as it stands: in full on a light desktop, and for what can differ on a dark phone. */
export async function expectAccessible(page: Page): Promise<void> {
  const desktop = page.viewportSize()!;
  const violations = async (options: axe.RunOptions): Promise<string[]> => {
    const result = await page.evaluate<axe.AxeResults>(
      `axe.run(${JSON.stringify({ ...options, resultTypes: ['violations'] })})`,
    );
    return result.violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    );
  };
  await page.locator('.skeleton').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
  expect(await violations({})).toEqual([]);

  await page.setViewportSize({ width: 360, height: 740 });
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(
    await violations({ runOnly: ['color-contrast', 'scrollable-region-focusable', 'button-name', 'link-name'] }),
  ).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(360);
  await page.setViewportSize(desktop);
  await page.emulateMedia({ colorScheme: 'light' });
}
