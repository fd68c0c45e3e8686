type HeaderMap = Readonly<Record<string, string>>;

/** Headers as `Name: value` lines. */
export function toHeaderLines(headers: HeaderMap): string {
  return Object.entries(headers)
    .map(([name, value]) => `${name}: ${value}`)
    .join('\n');
}

/** The headers that `Name: value` lines spell. It throws for a line that spells none, or repeats one. */
export function fromHeaderLines(text: string): HeaderMap {
  const headers = new Map<string, string>();
  for (const line of text.split(/\r?\n/).filter((written) => written.trim() !== '')) {
    const [, name, value = ''] = /^\s*([^:\s]+)\s*:(.*)$/.exec(line) ?? [];
    if (name === undefined) throw new Error(`Write each header as "Name: value", unlike "${line}".`);
    if (headers.has(name)) throw new Error(`The header ${name} is given twice.`);
    headers.set(name, value.trim());
  }
  return Object.fromEntries(headers);
}
