import { setImmediate } from 'node:timers/promises';
import { OrderBatches } from './order-batches.ts';

const booked = (order) => ({ status: 'fulfilled', value: `${order} together` });
const alone = async (order) => `${order} alone`;
const bookAll = (batches, orders) => Promise.allSettled(orders.map((order) => batches.book(order[0], order)));

it('gives a user one place in each batch, and each order its own outcome', async () => {
  const seen = [];
  const outcomes = { b1: undefined, c1: { status: 'rejected', reason: 'poor' } };
  const batches = new OrderBatches(async (orders) => {
    seen.push(orders);
    return orders.map((order) => (order in outcomes ? outcomes[order] : booked(order)));
  }, alone);
  const results = await bookAll(batches, ['a1', 'a2', 'a3', 'b1', 'c1', 'b2']);
  expect(seen).toEqual([['a1', 'b1', 'c1'], ['a2', 'b2'], ['a3']]);
  const expected = ['a1 together', 'a2 together', 'a3 together', 'b1 alone', 'poor', 'b2 together'];
  expect(results.map(({ value, reason }) => value ?? reason)).toEqual(expected);
});

it('books nothing again after a batch of unknown fate, and does not wait for one that hangs', async () => {
  const fates = { a1: () => Promise.reject('lost'), a2: () => new Promise(() => undefined), b1: () => [booked('b1')] };
  const batches = new OrderBatches(async ([order]) => fates[order](), alone);
  const [first] = ['a1', 'a2'].map((order) => batches.book('a', order));
  await expect(first).rejects.toBe('lost');
  await setImmediate();
  expect(await batches.book('b', 'b1')).toBe('b1 together');
});
