// What a migration changes on purpose, applied to a release's answers before they are compared.
import type { Schemas } from '#client';
import type { Recording } from './recording.ts';

type Answers = Recording['answers'];
type Delivery = Schemas['WebhookDelivery'];

/** 1.0.0 kept what receivers had answered about a file that was then deleted, and that can quote the file's name. */
function eraseAnswersAboutDeletedFiles(answers: Answers): void {
  const jobs = answers.find(({ path }) => path === '/v1/jobs')?.body as { items: { job_id: string }[] };
  for (const { path, body } of answers) {
    if (!path.startsWith('/v1/webhooks/deliveries')) continue;
    for (const delivery of (body as { items?: Delivery[] }).items ?? [body as Delivery]) {
      if (jobs.items.some(({ job_id }) => job_id === delivery.job_id)) continue;
      for (const attempt of delivery.attempts) attempt.response_body = null;
    }
  }
}

export const INTENDED_CHANGES: Partial<Record<string, ((answers: Answers) => void)[]>> = {
  '1.0.0': [eraseAnswersAboutDeletedFiles],
};
