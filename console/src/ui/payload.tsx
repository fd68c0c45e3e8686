import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { count } from '../text/format.js';
import { findJsonFault, indentJson } from '../text/json-tokens.js';
import { Segments } from './choice.js';
import { CopyButton } from './copy-button.js';

/** Past this many characters, an element for each token would make the page slow. */
const LONGEST_INDENTED = 100_000;

const VIEWS = [
  ['indented', 'Indented'],
  ['exact', 'Exact'],
] as const;

interface Props {
  readonly title: string;
  readonly text: string;
  /** Shows only the very characters, even if they are JSON. */
  readonly exact?: boolean;
}

/** Text from outside, shown as text. JSON can be indented, which changes nothing but its white space. */
export function Payload({ title, text, exact = false }: Props): JSX.Element {
  const [view, setView] = useState('indented');
  const size = useMemo(() => new TextEncoder().encode(text).length, [text]);
  const indented = useMemo(() => (exact ? null : highlight(text)), [text, exact]);
  return (
    <figure class="payload" aria-label={title}>
      <figcaption>
        <span>
          {title} <span class="muted">· {count(size, 'byte')}</span>
        </span>
        {indented && <Segments label={`View of ${title}`} options={VIEWS} value={view} onChange={setView} />}
        <CopyButton look="quiet" label={`Copy ${title.toLowerCase()}`} text={text} />
      </figcaption>
      <pre tabIndex={0}>{(view === 'indented' && indented) || text}</pre>
    </figure>
  );
}

function highlight(text: string): JSX.Element[] | null {
  if (text.length > LONGEST_INDENTED || findJsonFault(text)) return null;
  return indentJson(text).map((token, index) => (
    <span key={index} class={`json-${token.kind}`}>
      {token.text}
    </span>
  ));
}

/** Names and values in a fixed-width face: headers, or settings. */
export function Pairs({ pairs }: { pairs: Readonly<Record<string, unknown>> }): JSX.Element {
  return (
    <dl class="pairs">
      {Object.entries(pairs).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{typeof value === 'string' ? value : JSON.stringify(value)}</dd>
        </div>
      ))}
    </dl>
  );
}
