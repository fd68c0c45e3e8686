import fc from 'fast-check';
import { checkJsonSyntax } from './json-syntax.js';

function accepts(read: (text: string) => unknown, text: string) {
  try {
    read(text);
    return true;
  } catch {
    return false;
  }
}

const agrees = (text: string) => accepts(checkJsonSyntax, text) === accepts(JSON.parse, text);
const piece = fc.constantFrom(
  ...'{}[],:"\\ \n\t\0\u00a0\ufeff-+.eE019u/',
  'true',
  'null',
  '"a"',
  '"a":',
  '\\u00e9',
  '\ud800',
);

describe('the JSON syntax check', () => {
  it('agrees with JSON.parse on runs of tokens', () => {
    const texts = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
    fc.assert(fc.property(texts, agrees), { seed: 5, numRuns: 5000 });
  });

  it('agrees with JSON.parse on documents, whole and with one slip', () => {
    fc.assert(
      fc.property(fc.json(), fc.nat(), fc.nat(1), fc.option(piece), (json, position, removed, added) => {
        const at = position % json.length;
        return agrees(json) && agrees(json.slice(0, at) + (added ?? '') + json.slice(at + removed));
      }),
      { seed: 5, numRuns: 2000 },
    );
  });

  it('says what it expected, and where', () => {
    expect(() => checkJsonSyntax('{"a":1,}')).toThrow(
      'expected a key in double quotes at character 8, but found "}"',
    );
    expect(() => checkJsonSyntax('[1')).toThrow(
      'expected "," or "]" at character 3, but found the end of the text',
    );
  });

  it('needs no stack for depth or for escapes', () => {
    expect(
      accepts(checkJsonSyntax, `${'['.repeat(200_000)}"${'\\n'.repeat(200_000)}"${']'.repeat(200_000)}`),
    ).toBe(true);
  });
});
