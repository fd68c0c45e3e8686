import { UNPRINTABLE } from './ruby-unprintable.js';

// Commas and colons are skipped along with white space: in valid JSON they tell nothing that brackets do not.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]]|[^\s,:{}[\]]+/g;
const ESCAPED = new RegExp(`["\\\\${UNPRINTABLE}]|#(?=[{$@])`, 'gu');
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '#': '\\#',
  '\\': '\\\\',
  '\x07': '\\a',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\v': '\\v',
  '\f': '\\f',
  '\r': '\\r',
  '\x1b': '\\e',
};

/**
 * What Ruby 3.1 gives for `JSON.parse(json).inspect`. It reads the text itself, which must be valid JSON,
 * because JavaScript's parser would round big integers, turn `1.0` into `1` and reorder numeric keys.
 */
export function rubyInspect(json: string): string {
  const tokens = json.matchAll(TOKEN);
  const next = (): string => {
    const token = tokens.next();
    if (token.done) throw new SyntaxError('The JSON text ends too soon.');
    return token.value[0];
  };
  return inspectValue(next(), next);
}

function inspectValue(token: string, next: () => string): string {
  if (token === '{') return inspectHash(next);
  if (token === '[') return inspectArray(next);
  if (token.startsWith('"')) return inspectString(JSON.parse(token) as string);
  if (token === 'null') return 'nil';
  if (token === 'true' || token === 'false') return token;
  if (/[.eE]/.test(token)) return inspectFloat(Number(token));
  return token === '-0' ? '0' : token;
}

function inspectHash(next: () => string): string {
  // As in a Ruby Hash, a repeated key keeps its first place and takes its last value.
  const pairs = new Map<string, string>();
  for (let key = next(); key !== '}'; key = next()) {
    pairs.set(inspectValue(key, next), inspectValue(next(), next));
  }
  return `{${Array.from(pairs, ([key, value]) => `${key}=>${value}`).join(', ')}}`;
}

function inspectArray(next: () => string): string {
  const elements: string[] = [];
  for (let token = next(); token !== ']'; token = next()) elements.push(inspectValue(token, next));
  return `[${elements.join(', ')}]`;
}

function inspectString(value: string): string {
  return `"${value.replace(ESCAPED, (char) => SHORT_ESCAPES[char] ?? escapeCodePoint(char))}"`;
}

function escapeCodePoint(char: string): string {
  const code = char.codePointAt(0) ?? 0;
  const hex = (value: number): string => value.toString(16).toUpperCase();
  // Ruby keeps a lone low surrogate as three invalid bytes. A lone high one it refuses or garbles,
  // so no Ruby receiver has the published text; it is rendered in the same way.
  if (!char.isWellFormed())
    return `\\xED\\x${hex(0x80 | ((code >> 6) & 0x3f))}\\x${hex(0x80 | (code & 0x3f))}`;
  return code > 0xffff ? `\\u{${hex(code)}}` : `\\u${hex(code).padStart(4, '0')}`;
}

/** Both languages print the shortest digits that read back exactly, but turn to exponents at different sizes. */
function inspectFloat(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';

  const size = Math.abs(value);
  if (Number.isInteger(value) ? size < 1e15 : size >= 1e-4) {
    return Number.isInteger(value) ? `${value}.0` : String(value);
  }
  return value
    .toExponential()
    .replace(/^(-?\d)e/, '$1.0e')
    .replace(/e([+-])(\d)$/, (_, sign: string, digit: string) => `e${sign}0${digit}`);
}
