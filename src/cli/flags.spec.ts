import { duration } from './flags.js';

describe('duration', () => {
  it.each([
    ['48h', 172_800_000],
    ['1d12H', 129_600_000],
    ['1.5 minutes 250ms', 90_250],
    ['0', 0],
  ])('reads %s', (text, milliseconds) => {
    expect(duration(text)).toBe(milliseconds);
  });

  it.each(['', '48', '-1h', '1h30', '1month', '1,5h'])('refuses %j', (text) => {
    expect(() => duration(text)).toThrow('a number with a unit');
  });
});
