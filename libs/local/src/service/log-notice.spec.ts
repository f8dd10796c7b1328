import { createLogger } from '#platform';
import { noticeFor } from './log-notice.ts';

function noticesOf(write) {
  const notices = [];
  write(createLogger('api', 'debug', { write: (line) => notices.push(noticeFor(line)) }));
  return notices;
}

test("shows the real logger's warnings and errors, and not its routine lines", () => {
  const notices = noticesOf((logger) => {
    logger.debug('detail');
    logger.info({ port: 1 }, 'Ready');
    logger.warn('Slow');
    logger.error({ err: new TypeError('no disk') }, 'Job failed');
  });
  expect(notices).toEqual([undefined, undefined, 'warn: Slow', 'error: Job failed: TypeError: no disk']);
});

test('shows other output as it is', () => {
  expect(['Segmentation fault', '{"a":1}', ''].map(noticeFor)).toEqual(['Segmentation fault', '{"a":1}', undefined]);
});

test('keeps a file name from steering the terminal', () => {
  expect(noticesOf((logger) => logger.warn('Bad file \x1b[2Jé\r\x07.wav'))).toEqual(['warn: Bad file é.wav']);
});
