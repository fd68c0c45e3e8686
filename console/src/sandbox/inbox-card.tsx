import type { JSX } from 'preact';
import { toApiError } from '../api/request.js';
import type { Inbox } from '../api/types.js';
import { useSession } from '../session/session.js';
import { Segments } from '../ui/choice.js';
import { Copyable } from '../ui/copyable.js';
import { Card } from '../ui/layout.js';
import { toast } from '../ui/toasts.js';

const ANSWERS = [
  ['200', 'Answer 200'],
  ['500', 'Answer 500'],
  ['nothing', 'Answer nothing'],
] as const;

const EFFECTS: Record<Inbox['answer'], string> = {
  200: 'Every call succeeds.',
  500: 'Every call fails, and is retried as its dialect would.',
  nothing: 'Every call hangs until it times out, which takes real seconds.',
};

/** The inbox's URL, and how it answers. */
export function InboxCard({ inbox: { url, answer } }: { inbox: Inbox }): JSX.Element {
  const { api } = useSession();
  const tell = (chosen: string): void =>
    void api
      .send('PATCH', '/inbox', { answer: chosen })
      .catch((error: unknown) => toast(toApiError(error).message, 'bad'));
  return (
    <Card title="Inbox">
      <Copyable name="the inbox's URL" value={url} />
      <p class="muted">{EFFECTS[answer]}</p>
      <Segments label="What the inbox answers" options={ANSWERS} value={answer} onChange={tell} />
    </Card>
  );
}
