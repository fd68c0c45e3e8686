import { formatRelative, formatShare } from './format.js';

describe('formatRelative', () => {
  it.each([
    [0, 'just now'],
    [-59, '59 s ago'],
    [300, 'in 5 min'],
    [3600, 'in 1 h'],
    [9000, 'in 2 h 30 min'],
    [-50_000, '13 h ago'],
    [183_600, 'in 2 d 3 h'],
  ])('words %i seconds as "%s"', (seconds, words) => {
    expect(formatRelative(seconds * 1000, 0)).toBe(words);
  });
});

describe('formatShare', () => {
  it('says 100% only of all', () => {
    expect([formatShare(99_999, 100_000), formatShare(7, 7), formatShare(0, 0)]).toEqual([
      '99.9%',
      '100%',
      '–',
    ]);
  });
});
