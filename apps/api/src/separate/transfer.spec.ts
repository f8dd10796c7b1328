import { PassThrough, addAbortSignal } from 'node:stream';
import { jest } from '@jest/globals';
import * as fc from 'fast-check';
import { TransferSlots } from './transfer-slots.ts';
import { Transfer } from './transfer.ts';

describe('the pace of a transfer', () => {
  beforeEach(() => jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] }));
  afterEach(() => jest.useRealTimers());

  /** Sends for ten minutes. Gives the second in which it was cut off, if it was. */
  async function cutOffAt(bytesInSecond, storageSecondsPerChunk = 0) {
    const rules = { assertSize: () => undefined, minBytesPerSecond: 1000 };
    const source = new PassThrough({ objectMode: true });
    let fault;
    void new Transfer(new AbortController().signal, rules)
      .during(async (transfer) => {
        for await (const chunk of transfer.meter(addAbortSignal(transfer.signal, source))) {
          if (chunk.length > 1000) await new Promise((resolve) => setTimeout(resolve, storageSecondsPerChunk * 1000));
        }
      })
      .catch((error) => (fault = error));
    for (let second = 0; second < 600; second++) {
      if (fault) return [second, fault.code];
      source.write(Buffer.alloc(bytesInSecond(second)));
      await jest.advanceTimersByTimeAsync(1000);
    }
    source.end();
    return undefined;
  }

  it.each([
    ['nothing', () => 0, 60],
    ['a byte a second', () => 1, 61],
    ['a flood and then a trickle', (second) => (second === 0 ? 5_000_000 : 1), 61],
    ['half the least pace', () => 500, 120],
  ])('ends when the sender sends %s', async (_name, bytesInSecond, second) => {
    expect(await cutOffAt(bytesInSecond)).toEqual([expect.closeTo(second, -0.7), 'transfer_timeout']);
  });

  it('allows the least pace, pauses that are made up for, and slow storage', async () => {
    expect(await cutOffAt(() => 1000)).toBeUndefined();
    expect(await cutOffAt((second) => (second % 50 === 0 ? 50_000 : 0))).toBeUndefined();
    expect(await cutOffAt(() => 2000, 100)).toBeUndefined();
  });
});

describe('transfer slots', () => {
  /** Undefined if it is refused. */
  function enter(slots, userId, sizeBytes = 0) {
    const ended = new AbortController();
    const holder = { userId, sizeBytes, signal: ended.signal, interrupt: (reason) => ended.abort(reason) };
    try {
      slots.hold({ userId, plan: userId.split(' ')[0] }, holder);
      return holder;
    } catch (error) {
      expect(error).toMatchObject({ code: 'service_unavailable', retryAfterSeconds: 5 });
      return undefined;
    }
  }

  it('go to a newcomer from the user who holds most, at the least loss', () => {
    const slots = new TransferSlots(4);
    const held = [
      enter(slots, 'free a', 9),
      enter(slots, 'free a', 5),
      enter(slots, 'free a', 7),
      enter(slots, 'free b'),
    ];
    expect(enter(slots, 'free c')).toBeDefined();
    expect(held.map(({ signal }) => signal.reason?.code)).toEqual([
      undefined,
      'service_unavailable',
      undefined,
      undefined,
    ]);
    expect([enter(slots, 'free c'), enter(slots, 'free a')]).toEqual([undefined, undefined]);
  });

  it('cannot all be held by a few paying users', () => {
    const slots = new TransferSlots(16);
    const fill = (userId) => Array.from({ length: 10 }, () => enter(slots, userId));
    const [paid, free] = [[...fill('paid a'), ...fill('paid b')], fill('free a')];
    const countHeld = (holders) => holders.filter((holder) => holder && !holder.signal.aborted).length;
    expect([enter(slots, 'paid a'), countHeld(paid), countHeld(free)]).toEqual([undefined, 14, 2]);
    expect(enter(slots, 'paid c')).toBeDefined();
  });

  it('are never overfilled, and never held by a free user while a paying one is refused', () => {
    const user = fc.constantFrom('free a', 'free b', 'free c', 'paid a', 'paid b');
    const property = fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.array(fc.option(user), { size: '+1' }),
      (capacity, steps) => {
        const slots = new TransferSlots(capacity);
        let held = [];
        for (const userId of steps) {
          const paidBefore = held.filter((holder) => holder.userId.startsWith('paid'));
          const wasFull = held.length === capacity;
          if (!userId) held[0]?.interrupt();
          const entered = userId && enter(slots, userId);
          held = [...held, entered].filter((holder) => holder && !holder.signal.aborted);
          expect(held.length).toBeLessThanOrEqual(capacity);
          if (userId && !entered) expect(wasFull).toBe(true);
          if (userId?.startsWith('paid') && !entered) expect(paidBefore).toHaveLength(capacity);
          if (userId?.startsWith('free')) expect(held).toEqual(expect.arrayContaining(paidBefore));
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });
});
