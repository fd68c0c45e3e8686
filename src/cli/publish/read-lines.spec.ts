import { Readable } from 'node:stream';
import { readLines } from './read-lines.js';

// In UTF-16, U+0A0D is the bytes of CR and LF.
const TEXT = '{"é":"\u0a0d😀"}\r\n\r\n  \n{"b":2}\r{"c":3}';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

async function read(bytes: Buffer, chunkSize: number, encoding?: string) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkSize) chunks.push(bytes.subarray(at, at + chunkSize));
  const lines = [];
  for await (const { place, text } of readLines(Readable.from(chunks), 'f', encoding))
    lines.push(`${place} ${text}`);
  return lines;
}

describe('readLines', () => {
  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}\n`)],
    ['UTF-16LE with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16LE without one', utf16(TEXT)],
    ['UTF-16BE', utf16(`\ufeff${TEXT}\r\n`).swap16()],
  ])('reads %s wherever its chunks end', async (_name, bytes) => {
    for (const size of [1, 2, 3, 7, 1000])
      expect(await read(bytes, size)).toEqual([
        'f, line 1 {"é":"\u0a0d😀"}',
        'f, line 4 {"b":2}',
        'f, line 5 {"c":3}',
      ]);
  });

  it('reads a declared encoding, an empty file and a tiny one', async () => {
    expect(await read(Buffer.from('"\xe9\x80"', 'latin1'), 9, 'Latin-1')).toEqual(['f, line 1 "é€"']);
    expect(await read(Buffer.alloc(0), 9)).toEqual([]);
    expect(await read(Buffer.from('{}'), 9)).toEqual(['f, line 1 {}']);
  });

  it('refuses bytes that are not valid, and an encoding that it does not know', async () => {
    await expect(read(Buffer.from('{}\n"\xe9"', 'latin1'), 9)).rejects.toThrow(
      'line 2: the bytes are not valid UTF-8',
    );
    await expect(read(utf16('{}\n{}').subarray(0, -1), 9)).rejects.toThrow(
      'line 2: the bytes are not valid UTF-16LE',
    );
    await expect(read(Buffer.from('{}'), 9, 'klingon')).rejects.toThrow('There is no encoding "klingon"');
  });

  it.each(['fffe00007b000000', '0000feff0000007b', '7b0000007d000000', '0000007b0000007d'])(
    'names UTF-32 as the cause, with or without a byte-order mark: %s',
    async (hex) => {
      await expect(read(Buffer.from(hex, 'hex'), 9)).rejects.toThrow('The file is in UTF-32');
    },
  );
});
