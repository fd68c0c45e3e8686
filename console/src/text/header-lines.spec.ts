import { fromHeaderLines } from './header-lines.js';

describe('fromHeaderLines', () => {
  it('splits each line at its first colon', () => {
    expect(fromHeaderLines('X-Home: https://example.com\r\n\r\nX-Empty:')).toEqual({
      'X-Home': 'https://example.com',
      'X-Empty': '',
    });
  });

  it('refuses what would lose a line', () => {
    expect(() => fromHeaderLines('X-Team billing')).toThrow('unlike "X-Team billing"');
    expect(() => fromHeaderLines('A: 1\nA: 2')).toThrow('A is given twice');
  });
});
