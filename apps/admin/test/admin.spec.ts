import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { writeSong } from '#testing/audio-fixtures';
import {
  balanceShown,
  button,
  describeInBrowser,
  download,
  expectAccessible,
  heading,
  separate,
} from '#testing/browser';

const ADMIN = 'admin@stemhouse.localhost';
const HOSTILE_NAME = '=SUM(1,2)+"<img src=x onerror=alert(1)>".wav';

describeInBrowser('the admin app', { SUPPORT_URL: 'mailto:help@example.com' }, (site) => {
  const goTo = (page, name) => page.getByRole('navigation').getByRole('link', { name }).click();

  async function confirm(page, reason, label) {
    await page.getByLabel('Reason').fill(reason);
    await button(page.getByRole('dialog'), label).click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }

  test('turns away a customer, without asking for anything of an admin', async () => {
    const page = await site.signedIn('customer@example.com', '/admin/users');
    await heading(page, 'This account is not an admin').waitFor();
    expect(new URL(page.url()).pathname).toBe('/admin/users');
    expect(await page.getByRole('navigation').count()).toBe(0);
    await expectAccessible(page);
  });

  test('finds a job, exports it safely, and refunds it for the customer to see', async () => {
    const customer = await site.signedIn('unhappy@example.com');
    const buffer = await readFile(await writeSong(join(site.directory, 'song.wav')));
    await separate(customer, { name: HOSTILE_NAME, mimeType: 'audio/wav', buffer });
    await balanceShown(customer, 7);

    const page = await site.signedIn(ADMIN, '/admin');
    expect(await page.getByRole('slider', { name: 'Jobs, by day' }).getAttribute('aria-valuetext')).toMatch(
      /Completed \d, Cancelled 0, Failed 0$/,
    );
    expect(await page.getByText('Jobs completed').locator('+ dd').innerText()).toBe('1');
    await expectAccessible(page);

    await goTo(page, 'Jobs');
    await page.getByRole('radio', { name: 'Failed' }).click();
    await heading(page, 'No jobs found').waitFor();
    await page.getByRole('radio', { name: 'Completed' }).click();
    await page.getByRole('searchbox').fill('unhappy@');
    await page.waitForURL(/search=unhappy/);
    await page.getByRole('link', { name: HOSTILE_NAME }).waitFor();
    await expectAccessible(page);
    const csv = await download(button(page, 'Export CSV'));
    expect(csv.name).toMatch(/^stemhouse-jobs-.*\.csv$/);
    expect(csv.bytes.toString()).toContain(`,"'=SUM(1,2)+""<img src=x onerror=alert(1)>"".wav",`);

    await page.getByRole('link', { name: HOSTILE_NAME }).click();
    await page.getByRole('table', { name: 'Attempts' }).getByText('1. Completed').waitFor();
    expect(await page.locator('img').count()).toBe(0);
    await expectAccessible(page);
    await button(page, 'Refund').click();
    await button(page, 'Refund 1 credit').click();
    expect(await page.getByLabel('Reason').evaluate((input) => input.validity.valueMissing)).toBe(true);
    await expectAccessible(page);
    await confirm(page, 'Bleed in the vocals', 'Refund 1 credit');
    await page.getByText('1 credit, refunded').waitFor();

    await customer.goto('/credits');
    await balanceShown(customer, 8);
    expect(await customer.getByRole('row').nth(1).innerText()).toMatch(/Refund[\s\S]*\+1\s+8$/);
    expect(await customer.locator('main').innerText()).not.toContain('Bleed');
    await expectAccessible(customer);

    await goTo(page, 'Audit');
    await page.getByRole('row', { name: /Refunded a job.*Bleed in the vocals/ }).waitFor();
    await expectAccessible(page);
  });

  test('refunds part of a purchase, and grants credits once even if the answer is lost', async () => {
    const customer = await site.signedIn('buyer@example.com', '/credits');
    await button(customer, 'Buy Starter').click();
    await button(customer, /^Pay \$/).click();
    await balanceShown(customer, 48);

    const page = await site.signedIn(ADMIN, '/admin/users');
    await expectAccessible(page);
    await page.getByRole('link', { name: 'buyer@example.com' }).click();
    await button(page, 'Refund Starter').click();
    await page.getByLabel('Amount in USD').fill('2.50');
    await confirm(page, 'Bought too many', 'Refund $2.50');
    await page.getByText('28 credits').waitFor();
    await page.getByText('Partly refunded (test)').waitFor();

    site.expectConsoleError(/ERR_CONNECTION_RESET.*\/grants$/);
    await page.route('**/grants', (route) => route.fetch().then(() => route.abort('connectionreset')), { times: 1 });
    await button(page, 'Grant credits').click();
    await page.getByRole('spinbutton', { name: 'Credits' }).fill('5');
    await page.getByLabel('Reason').fill('Goodwill');
    await button(page, 'Grant 5 credits').click();
    await page.getByRole('alert').waitFor();
    await confirm(page, 'Goodwill', 'Grant 5 credits');
    await page.getByText('33 credits').waitFor();
    await expectAccessible(page);

    await button(page, 'Refund Starter').click();
    await confirm(page, 'Changed their mind', 'Refund $2.50');
    await page.getByText('Refunded (test)', { exact: true }).waitFor();
    await button(page, 'Take back').click();
    await page.getByRole('spinbutton', { name: 'Credits' }).fill('15');
    await page.getByText('They will owe 2 credits').waitFor();
    await confirm(page, 'Fraud', 'Take back 15 credits');
    await button(page, 'Change plan').click();
    await page.getByRole('radio', { name: 'Paid' }).click();
    await confirm(page, 'A gift', 'Change plan');
    await page.getByText('Paid, set by an admin').waitFor();
    await page.getByText('-2 credits').waitFor();
  });

  test('takes a file down and suspends its owner, who is told so', async () => {
    site.expectConsoleError(/status of 40[13]/);
    const customer = await site.signedIn('unhappy@example.com');
    const page = await site.signedIn(ADMIN, '/admin/library');
    await button(page, `Take down ${HOSTILE_NAME}`).waitFor();
    await expectAccessible(page);
    await button(page, `Take down ${HOSTILE_NAME}`).click();
    await confirm(page, 'Notice from the label', 'Take down');
    await heading(page, 'No files found').waitFor();
    await page.getByRole('radio', { name: 'Sample packs' }).click();
    await heading(page, 'No sample packs found').waitFor();

    await goTo(page, 'Audit');
    await page
      .getByRole('row', { name: /Took a file down/ })
      .getByRole('link', { name: 'unhappy@' })
      .click();
    await button(page, 'Suspend').click();
    await confirm(page, 'Third notice', 'Suspend');
    await page.getByRole('row', { name: /Suspended.*Third notice/ }).waitFor();

    await goTo(customer, 'Library');
    await heading(customer, 'This account is suspended').waitFor();
    await customer.reload();
    await heading(customer, 'This account is suspended').waitFor();
    const support = customer.getByRole('link', { name: 'Contact support' });
    expect(await support.getAttribute('href')).toBe('mailto:help@example.com');
    expect(await customer.locator('main').innerText()).not.toContain('notice');
    await expectAccessible(customer);

    await button(page, 'Restore').click();
    await confirm(page, 'Appeal upheld', 'Restore');
    await customer.reload();
    await balanceShown(customer, 8);
    await button(page, 'Revoke all and sign out').click();
    await confirm(page, 'Password leaked', 'Revoke all');
    await customer.reload();
    await button(customer, /^Sign in/).waitFor();
  });

  test('shows the workers, notices a dead letter by itself, and redrives it', async () => {
    const page = await site.signedIn(ADMIN, '/admin/queue');
    await page.getByRole('table', { name: 'Workers' }).getByText('tiny on cpu').waitFor();

    const { environment, objectStore } = site.service.infrastructure;
    const sqs = new SQSClient({
      endpoint: environment.SQS_ENDPOINT,
      region: environment.AWS_REGION,
      credentials: { ...objectStore.credentials },
    });
    await sqs.send(new SendMessageCommand({ QueueUrl: environment.SQS_MEDIA_DLQ_URL, MessageBody: 'not a task' }));
    sqs.destroy();

    await button(page, 'Review and redrive').waitFor();
    await expectAccessible(page);
    await button(page, 'Review and redrive').click();
    await page.getByText('not a task').waitFor();
    await confirm(page, 'Clearing up', 'Redrive');
    await page.getByText('discarded 1').waitFor();
  });
});
