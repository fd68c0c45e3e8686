import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from '../../../test/support/database.js';
import { findCandidates } from './candidates.js';

const KEYS = { 'polyhook.sqlite.admin-key': 'real', 'sandbox.sqlite.admin-key': 'play' };

function find(files: Record<string, string>, environment = {}, flags = {}) {
  const folder = newFolder();
  mkdirSync(join(folder, 'data'));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(folder, 'data', name), `${content}\n`);
  return findCandidates(flags, { folder, environment }).map(({ url, adminKey }) => `${url} ${adminKey}`);
}

describe('findCandidates', () => {
  it('tries each key file on the default port', () => {
    expect(find(KEYS)).toEqual(['http://127.0.0.1:3000 play', 'http://127.0.0.1:3000 real']);
  });

  it('gives each server that noted its address only its own key, the sandbox first', () => {
    const noted = { 'polyhook.sqlite.url': 'http://127.0.0.1:1', 'sandbox.sqlite.url': 'http://[::1]:2' };
    expect(find({ ...KEYS, ...noted })).toEqual(['http://[::1]:2 play', 'http://127.0.0.1:1 real']);
    expect(find({ ...KEYS, ...noted }, { POLYHOOK_DATABASE: 'data/polyhook.sqlite' })).toEqual([
      'http://127.0.0.1:1 real',
    ]);
  });

  it('puts flags before variables, and POLYHOOK_PORT before PORT', () => {
    const variables = { POLYHOOK_ADMIN_KEY: 'v', POLYHOOK_PORT: '2', PORT: '3' };
    expect(find(KEYS, variables)).toEqual(['http://127.0.0.1:2 v']);
    expect(find(KEYS, { ...variables, POLYHOOK_URL: 'https://a.example' })).toEqual(['https://a.example v']);
    expect(find(KEYS, variables, { url: 'localhost:1', adminKey: 'f' })).toEqual(['http://localhost:1 f']);
  });

  it.each([
    'https://a.example',
    'http://127.0.0.1.a.example',
    'http://localhost@a.example',
    'http://10.0.0.1',
  ])('pairs no key file with %s, even if a file names it', (url) => {
    expect(() => find(KEYS, {}, { url })).toThrow('There is no admin key');
    expect(() => find({ ...KEYS, 'sandbox.sqlite.url': url })).toThrow('There is no admin key');
  });

  it('says so when no server has run in the folder', () => {
    expect(() => find({})).toThrow('No server has run in this folder');
  });
});
