import { verifyWebhook } from '#client';
import { button, expectAccessible, heading } from '#testing/browser';
import { startLoopbackServer } from '#testing/loopback-server';

const HTML = '<img src=x onerror=alert(1)>';

export async function webhooksJourney(site) {
  const receiver = await startLoopbackServer(({ response }) => response.writeHead(503).end(HTML));
  try {
    const page = await site.signedIn('hooks@example.com', '/developers/webhooks');
    const dialog = page.getByRole('dialog');
    const takeSecret = async () => {
      const secret = await dialog.getByText(/^whsec_/).innerText();
      await button(page, 'Done').click();
      return secret;
    };
    await button(page, 'New webhook').click();
    await dialog.getByLabel('URL').fill(`${receiver.url}/hook`);
    await dialog.getByLabel('Description').fill('Shop');
    await page.keyboard.press('Enter');
    const first = await takeSecret();
    await button(page, 'Rotate secret of Shop').click();
    await button(page, 'Replace secret').click();
    const second = await takeSecret();

    await button(page, 'Send test to Shop').click();
    const { body, headers } = await receiver.request(1);
    for (const secret of [first, second]) {
      await verifyWebhook({ body, secret, signature: headers['x-stemhouse-signature'] });
    }
    await page.getByText('1 failure').waitFor();
    await expectAccessible(page);

    await button(page, 'Details of webhook.test').click();
    await dialog.getByText(HTML).waitFor();
    receiver.answer = ({ response }) => response.end();
    await button(page, 'Send again').click();
    await dialog.getByText('Delivered').waitFor();
    await button(page, 'Close').click();

    await button(page, 'Show secret').click();
    expect(new Set([first, second, await takeSecret()]).size).toBe(3);
    await button(page, 'Delete Shop').click();
    await button(page, 'Delete webhook').click();
    await heading(page, 'No deliveries yet').waitFor();
  } finally {
    await receiver.stop();
  }
}
