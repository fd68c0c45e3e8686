import fc from 'fast-check';
import { indentJson } from './json-tokens.js';

const indent = (json: string) => indentJson(json).reduce((all, { text }) => all + text, '');

describe('indentJson', () => {
  it('lays JSON out as JSON.stringify does', () => {
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 5 }), (value) => {
        expect(indent(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
      }),
    );
  });

  it('keeps numbers, escapes, the order of keys and their repeats', () => {
    expect(indent('{"b":20.0 ,"1":9007199254740993,"b":"\\u00e9 {,","c":[ ]}')).toBe(
      '{\n  "b": 20.0,\n  "1": 9007199254740993,\n  "b": "\\u00e9 {,",\n  "c": []\n}',
    );
  });
});
