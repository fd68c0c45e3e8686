import { styleText } from 'node:util';
import type { AttemptNotice } from '../model/notice.js';
import type { DemoDelivery, DemoResult } from '../sandbox/demo.js';

/** What the sandbox's first screen tells. */
export interface SandboxFacts {
  /** Where the server listens. */
  readonly url: string;
  /** Where its user reaches it. */
  readonly baseUrl: string;
  readonly inboxUrl: string;
  readonly adminKey: string;
  readonly results: readonly DemoResult[];
}

/** The sandbox's first screen. */
export function describeSandbox({ url, baseUrl, inboxUrl, adminKey, results }: SandboxFacts): string {
  const links = [
    ['Console', paint('cyan', `${baseUrl}/console/#key=${encodeURIComponent(adminKey)}`)],
    ['Swagger', paint('cyan', `${baseUrl}/docs`)],
    ['Inbox', `${inboxUrl} ${paint('dim', '(subscribe it, or any path under it)')}`],
  ];
  const keys = results.map(({ provider, account, apiKey }) => [
    provider.title,
    `${apiKey}  ${paint('dim', `account ${account.id}, handle ${account.handle}`)}`,
  ]);
  return [
    `\n${paint('bold', 'Polyhook sandbox')} is listening on ${url}`,
    section('One event in each dialect, sent over HTTP to the built-in inbox', results.map(describeResult)),
    section('Look around', links),
    section('Keys', [['Admin', adminKey], ...keys]),
    section('Send one yourself', [[suggestCall(baseUrl, adminKey, results)]]),
    paint('dim', 'Each attempt shows here as it is made. Ctrl+C stops the sandbox.'),
  ].join('\n\n');
}

/** One line for an attempt that was just made. */
export function describeAttempt(attempt: AttemptNotice): string {
  const { dialect, eventType, deliveryId, attemptCount, status, reason, durationMs, startedAt } = attempt;
  const next =
    attempt.nextAttemptAt === null ? 'No retry follows.' : `Retry at ${timeOf(attempt.nextAttemptAt)}.`;
  const outcome = reason === null ? `${status ?? 0} in ${durationMs} ms` : `${reason} ${next}`;
  const which = paint('dim', `delivery ${deliveryId}, attempt ${attemptCount}`);
  return `  ${mark(reason === null)} ${paint('dim', timeOf(startedAt))}  ${dialect} ${eventType}  ${which}  ${outcome}`;
}

function describeResult({ provider: { title }, delivery }: DemoResult): string[] {
  if (delivery instanceof Error) return [`${mark(false)} ${title}`, `Not sent: ${delivery.message}`];
  const arrived = delivery.attempt?.reason === null && delivery.signature === 'valid';
  return [`${mark(arrived)} ${title}`, delivery.type, describeOutcome(delivery)];
}

function describeOutcome({ attempt, signature, signatureHeader }: DemoDelivery): string {
  if (!attempt) return 'Waits behind an earlier delivery that is being retried.';
  const header = signatureHeader ? paint('dim', ` (${signatureHeader})`) : '';
  return attempt.reason ?? `${attempt.status ?? 0}  signature ${signature ?? 'not checked'}${header}`;
}

function suggestCall(baseUrl: string, adminKey: string, results: readonly DemoResult[]): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", String.raw`'\''`)}'`;
  const curl = `curl -H ${quoted(`Authorization: Bearer ${adminKey}`)}`;
  const [first] = results;
  if (!first || first.delivery instanceof Error) return `${curl} ${baseUrl}/admin/v1/dialects`;
  const body = quoted(JSON.stringify({ type: first.delivery.type, sample: true }));
  return `${curl} -H 'Content-Type: application/json' -d ${body} ${baseUrl}/admin/v1/accounts/${first.account.id}/events`;
}

/** A heading over rows, in columns. A row's last cell may be of any length. */
function section(heading: string, rows: readonly string[][]): string {
  const widthOf = (column: number): number =>
    Math.max(...rows.map((row) => row.slice(0, -1)[column]?.length ?? 0));
  const lines = rows.map((row) =>
    row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widthOf(column)) : cell)).join('  '),
  );
  return [paint('bold', heading), ...lines].join('\n  ');
}

function timeOf(instant: number): string {
  return `${new Date(instant).toISOString().slice(0, 19)}Z`;
}

function mark(good: boolean): string {
  return good ? paint('green', '✓') : paint('red', '✗');
}

function paint(style: Parameters<typeof styleText>[0], text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}
