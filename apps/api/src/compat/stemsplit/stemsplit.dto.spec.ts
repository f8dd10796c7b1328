import { sampleJob } from '../../webhooks/sample-job.ts';
import {
  isStreamingSite,
  jobRequestSchema,
  optionsOfRequest,
  presentJob,
  webhookRequestSchema,
} from './stemsplit.dto.ts';

const present = (changes) =>
  presentJob({ ...sampleJob(new Date()), ...changes }, { fileSizeBytes: 1, metadata: null, outputs: null }, [
    { upToSeconds: 100, credits: 3 },
  ]);

it.each(['VOCALS', 'INSTRUMENTAL', 'BOTH', 'FOUR_STEMS', 'SIX_STEMS'])('says %s back as it was asked', (outputType) => {
  const asked = { outputType, quality: 'FAST', outputFormat: 'FLAC' };
  const config = optionsOfRequest(jobRequestSchema.parse({ uploadKey: 'key', ...asked }));
  expect(present({ config }).options).toEqual(asked);
});

it('writes keys, lengths and credits as their models need them', () => {
  expect(present({ key: 'C# minor', duration_seconds: 0.2, credits: 2 })).toMatchObject({
    audioMetadata: { key: 'C#m' },
    input: { durationSeconds: 1 },
    creditsCharged: 66,
  });
  expect(present({ key: 'F major' }).audioMetadata.key).toBe('F');
});

it('knows a streaming site by its host alone', () => {
  const sites = ['https://www.YouTube.com/watch?v=1', 'https://youtu.be/1', 'https://on.soundcloud.com./1'];
  const others = ['https://notyoutube.com/a.mp3', 'https://example.com/youtube.com', 'youtube.com'];
  expect([...sites, ...others].filter(isStreamingSite)).toEqual(sites);
});

it('refuses metadata that is too long or too deep', () => {
  for (const value of ['x'.repeat(20_000), JSON.parse('['.repeat(100_000) + ']'.repeat(100_000))]) {
    const { error } = jobRequestSchema.safeParse({ uploadKey: 'key', metadata: { value } });
    expect(error.issues[0].path).toEqual(['metadata']);
  }
});

it('takes any number of known events, and reports only the first unknown one', () => {
  const parse = (events) => webhookRequestSchema.safeParse({ url: '', events });
  const known = Array(1000).fill('job.failed');
  expect([parse(known).data.events, parse(undefined).data.events]).toEqual([known, ['job.completed', 'job.failed']]);
  expect(parse([...known, ...Array(1000).fill(0)]).error.issues).toMatchObject([{ path: ['events', 1000] }]);
  expect([[], 'job.failed'].map((events) => parse(events).success)).toEqual([false, false]);
});
