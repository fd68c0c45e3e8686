import { compactJson, quote, type ReceivedRequest, type SignatureScheme } from '../provider/index.js';
import type { ResolvedOptions } from './verify-options.js';

/** A slip that makes a good signature fail. */
export type Mistake =
  | 'trailing-slash'
  | 'url-scheme'
  | 'trailing-newline'
  | 'reserialised-json'
  | 'encoding'
  | 'other-edition'
  | 'other-setting'
  | 'secret-whitespace';

/** A mistake, with what undoes it. If the signature holds once that is applied, the mistake was made. */
export interface Correction {
  readonly mistake: Mistake;
  readonly message: string;
  readonly request?: Partial<ReceivedRequest>;
  readonly scheme?: SignatureScheme;
  readonly secrets?: readonly string[];
}

/** Every correction worth trying on a request, the plainest first. */
export function* corrections(request: ReceivedRequest, options: ResolvedOptions): Generator<Correction> {
  yield* ofUrl(request.url);
  yield* ofBody(request.body);
  yield* ofEncoding(request, options);
  yield* ofRecipe(options);
  yield {
    mistake: 'secret-whitespace',
    message: 'The secret has white space around it. Trim it.',
    secrets: options.secrets.map((secret) => secret.trim()),
  };
}

function* ofUrl(given: string): Generator<Correction> {
  const correction = (mistake: Mistake, difference: string, url: string): Correction => ({
    mistake,
    message: `The URL differs in ${difference}: it was signed as ${JSON.stringify(url)}.`,
    request: { url },
  });
  const slashToggled = given.replace(/^[^?#]*/, (path) =>
    path.endsWith('/') ? path.slice(0, -1) : `${path}/`,
  );
  const schemeToggled = given.replace(/^https?/, (scheme) => (scheme === 'http' ? 'https' : 'http'));
  yield correction('trailing-slash', 'a trailing slash', slashToggled);
  yield correction('url-scheme', 'its scheme', schemeToggled);
}

function* ofBody(given: string): Generator<Correction> {
  const newline = (change: string, body: string): Correction => ({
    mistake: 'trailing-newline',
    message: `The body has ${change} a trailing newline since it was signed. Verify the bytes as they arrived.`,
    request: { body },
  });
  yield newline('gained', given.replace(/\r?\n$/, ''));
  yield newline('lost', `${given}\n`);

  for (const body of otherSerialisations(given)) {
    const message =
      'The body was parsed and serialised again. Verify the raw body, before any JSON parser reads it.';
    yield { mistake: 'reserialised-json', message, request: { body } };
  }
}

function otherSerialisations(body: string): string[] {
  try {
    const value: unknown = JSON.parse(body);
    return [compactJson(body), ...[0, 2, 4].map((indent) => JSON.stringify(value, null, indent))];
  } catch {
    return [];
  }
}

function* ofEncoding(request: ReceivedRequest, options: ResolvedOptions): Generator<Correction> {
  const { header } = options.scheme;
  const name = header.toLowerCase();
  // A label such as "sha256=" or "v1," is not part of the digest.
  const [, label = '', digest = ''] =
    /^(\w{1,16}[=,](?=[^=]))?(.*)$/s.exec(request.headers[name] ?? '') ?? [];
  const setting = otherSettings(options).find(({ scheme }) =>
    options.secrets.some((secret) => scheme.verify(request, secret)),
  );
  const remedy = setting ? ` Verify with ${setting.name}.` : '';
  const correction = (given: string, expected: string, value: string): Correction => ({
    mistake: 'encoding',
    message: `${header} has the right digest, but in ${given} where ${expected} was expected.${remedy}`,
    request: { headers: { ...request.headers, [name]: label + value } },
  });
  yield correction('hex', 'base64', Buffer.from(digest, 'hex').toString('base64'));
  yield correction('base64', 'hex', Buffer.from(digest, 'base64').toString('hex'));
  yield correction('upper case', 'lower case', digest.toLowerCase());
}

function* ofRecipe(options: ResolvedOptions): Generator<Correction> {
  const { provider, edition, settings } = options;
  for (const other of provider.editions.filter((each) => each !== edition)) {
    const message = `It was signed by the edition ${quote(other.name)}, not ${quote(edition.name)}. Verify with that edition.`;
    yield { mistake: 'other-edition', message, scheme: other.signature(settings) };
  }
  for (const { name, scheme } of otherSettings(options)) {
    yield { mistake: 'other-setting', message: `It was signed under ${name}. Verify with that.`, scheme };
  }
}

function otherSettings({
  provider,
  edition,
  settings,
}: ResolvedOptions): { name: string; scheme: SignatureScheme }[] {
  return Object.entries(provider.settings ?? {}).flatMap(([name, { choices = [] }]) =>
    choices
      .filter((choice) => choice !== settings[name])
      .map((choice) => ({
        name: `the setting ${name}: ${JSON.stringify(choice)}`,
        scheme: edition.signature({ ...settings, [name]: choice }),
      })),
  );
}
