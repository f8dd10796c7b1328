import { loudestStretch, moveEdge, parseTime, slideTo, stretchBetween } from './stretch.ts';

it('keeps a stretch inside the audio, in order and of some length, however it is dragged', () => {
  expect(stretchBetween(70, -5, 60.004)).toEqual({ start: 0, end: 60.004 });
  expect(stretchBetween(99, 99, 60)).toEqual({ start: 59.5, end: 60 });
  expect(moveEdge({ start: 10, end: 20 }, 'start', 50, 60)).toEqual({ start: 19.5, end: 20 });
  expect(moveEdge({ start: 10, end: 20 }, 'end', 0, 60)).toEqual({ start: 10, end: 10.5 });
  expect(slideTo({ start: 10.1, end: 40.1 }, 55, 60.009)).toEqual({ start: 30, end: 60 });
});

it('finds the loudest passage, or one past the intro if there is no outline', () => {
  expect(loudestStretch([1, 1, 1, 9, 9, 1], 30, 90)).toEqual({ start: 45, end: 75 });
  expect(loudestStretch([], 30, 90)).toEqual({ start: 30, end: 60 });
});

it('reads times as people type them', () => {
  expect([' 83,5', '1:23.5', '1:00:00', '', '-3', 'end'].map(parseTime)).toEqual([83.5, 83.5, 3600, ...Array(3)]);
});
