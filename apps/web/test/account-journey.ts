import { balanceShown, button, download, expectAccessible, heading, separate } from '#testing/browser';

export const LINKS = { TERMS_URL: 'https://stems.test/terms', SUPPORT_URL: 'mailto:help@stems.test' };

export async function accountJourney(site, song) {
  const email = 'careful@example.com';
  const page = await site.open();
  await page.goto('/');
  expect(await page.getByRole('link', { name: 'Terms' }).getAttribute('href')).toBe(LINKS.TERMS_URL);
  await button(page, 'Sign in').click();
  await page.getByLabel('Or use any email').fill(email);
  await page.getByLabel('Leave the address unverified').check();
  await button(page, 'Sign in').click();
  await page.getByText(`To get your 2 free credits, verify ${email}`).waitFor();
  await button(page, 'Sign in again').click();
  await page.getByLabel('Or use any email').fill(email);
  await button(page, 'Sign in').click();
  await balanceShown(page, 2);
  expect(await page.getByRole('link', { name: 'Support' }).getAttribute('href')).toBe(LINKS.SUPPORT_URL);
  expect(await page.getByRole('link', { name: 'Privacy' }).count()).toBe(0);

  await separate(page, song);
  await page.getByRole('link', { name: 'Credits', exact: true }).click();
  await button(page, 'Buy Starter').click();
  await button(page, /^Pay \$/).click();
  await page.getByRole('table', { name: 'Credit history' }).getByRole('link', { name: 'song.wav' }).waitFor();
  await page.getByRole('link', { name: 'Receipt' }).waitFor();
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Receipt' }).click();
  await page.getByText('$5.00 paid').waitFor();

  await page.goto('/developers');
  await button(page, 'New key').click();
  await page.getByLabel('Name').fill('Shop');
  await page.getByLabel('Spending cap, in credits').fill('20');
  await button(page, 'Create key').click();
  await button(page, 'Done').click();
  await page.getByRole('cell', { name: '0 of 20' }).waitFor();
  await button(page, 'Set cap of Shop').click();
  await page.getByLabel('Spending cap, in credits').fill('0');
  await button(page, 'Save cap').click();
  await page.getByText('At its cap').waitFor();

  await page.getByRole('link', { name: 'Account' }).click();
  const data = JSON.parse((await download(button(page, 'Download my data'))).bytes.toString());
  expect(data).toMatchObject({ profile: { email, balance: 41 }, api_keys: [{ spending_cap: 0 }] });

  site.expectConsoleError(/status of 401/);
  const phone = await site.signedIn(email, '/library');
  await button(page, 'Sign out everywhere').click();
  await button(page, 'End all sessions').click();
  await heading(page, 'Take the song apart.').waitFor();
  await phone.getByRole('link', { name: 'Credits', exact: true }).click();
  await button(phone, 'Sign in to continue').waitFor();
}
