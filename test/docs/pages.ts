import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

/** Every Markdown file in the repository. */
export const pages = execFileSync('git', ['ls-files', '*.md'], { encoding: 'utf8' })
  .trim()
  .split('\n')
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

/** The fenced blocks of a page that are marked exactly so, such as `ts` or `sh try`. */
export function blocksOf(text: string, mark: string): string[] {
  return [...text.matchAll(/^```(.+)\n([^]*?)^```$/gm)]
    .filter((match) => match[1] === mark)
    .map((match) => match[2]!);
}
