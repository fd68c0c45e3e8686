/* eslint-disable no-control-regex -- JSON's grammar is defined in terms of control characters. */
const STRING_RUN = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;

/**
 * Throws a `SyntaxError` that says where, unless the text is JSON. Unlike `JSON.parse` it builds nothing,
 * so that sixteen megabytes of `[]` cost no memory, and it never recurses.
 */
export function checkJsonSyntax(text: string): void {
  new Checker(text).check();
}

class Checker {
  private at = 0;
  /** What closes each container that is open. */
  private readonly open: string[] = [];

  constructor(private readonly text: string) {}

  check(): void {
    do this.value();
    while (this.nextSlot());
    if (this.peek() !== undefined) this.fail('the end of the text');
  }

  /** Reads up to the end of the next scalar or empty container, opening containers on the way. */
  private value(): void {
    for (let next = this.peek(); next === '{' || next === '['; next = this.peek()) {
      const closer = next === '{' ? '}' : ']';
      this.at++;
      if (this.take(closer)) return;
      this.open.push(closer);
      if (closer === '}') this.key();
    }
    if (this.peek() === '"') this.string();
    else if (!this.match(SCALAR)) this.fail('a value');
  }

  /** Closes the containers that end here. True if another value must follow. */
  private nextSlot(): boolean {
    for (let closer = this.open.at(-1); closer !== undefined; closer = this.open.at(-1)) {
      if (this.take(',')) {
        if (closer === '}') this.key();
        return true;
      }
      if (!this.take(closer)) this.fail(`"," or "${closer}"`);
      this.open.pop();
    }
    return false;
  }

  private key(): void {
    if (this.peek() !== '"') this.fail('a key in double quotes');
    this.string();
    if (!this.take(':')) this.fail('":"');
  }

  private string(): void {
    this.at++;
    do this.match(STRING_RUN);
    while (this.text[this.at] === '\\' && this.match(ESCAPE));
    if (this.text[this.at] !== '"') this.fail('the rest of a string');
    this.at++;
  }

  /** The next character that is not white space. */
  private peek(): string | undefined {
    let next = this.text[this.at];
    while (next === ' ' || next === '\n' || next === '\r' || next === '\t') next = this.text[++this.at];
    return next;
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private fail(expected: string): never {
    const found = this.at < this.text.length ? JSON.stringify(this.text[this.at]) : 'the end of the text';
    throw new SyntaxError(`expected ${expected} at character ${this.at + 1}, but found ${found}`);
  }
}
