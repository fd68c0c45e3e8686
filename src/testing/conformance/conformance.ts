import type { Settings, WebhookProvider } from '../../provider/index.js';
import type { ConformanceCheck, ConformanceOptions } from './check.js';
import { declarationChecks } from './declaration.checks.js';
import { envelopeChecks } from './envelope.checks.js';
import { policyChecks } from './policy.checks.js';
import { signatureChecks } from './signature.checks.js';
import { Specimen } from './specimen.js';

/** The two functions that Jest, Vitest, Mocha and `node:test` have in common. */
export interface TestRunner {
  readonly describe: (name: string, body: () => void) => unknown;
  readonly it: (name: string, body: () => Promise<void>) => unknown;
}

/** Everything that Polyhook relies on in a provider: for each edition, under each choice of each setting. */
export function conformanceChecks(
  provider: WebhookProvider,
  options: ConformanceOptions = {},
): ConformanceCheck[] {
  const variants = [{}, ...otherChoices(provider), ...(options.settings ?? [])];
  return [
    ...declarationChecks(provider),
    ...provider.editions.flatMap((edition) => [
      ...under(edition.name, policyChecks(edition.policy, provider.historyLimit)),
      ...variants.flatMap((settings) => {
        const specimen = new Specimen(provider, edition, settings, options);
        const label =
          Object.keys(settings).length > 0 ? `${edition.name} ${JSON.stringify(settings)}` : edition.name;
        return under(label, [...envelopeChecks(specimen), ...signatureChecks(specimen)]);
      }),
    ]),
  ];
}

/** Registers each check as a test: `describeConformance(provider, { describe, it })`. */
export function describeConformance(
  provider: WebhookProvider,
  runner: TestRunner,
  options?: ConformanceOptions,
): void {
  runner.describe(`${provider.title} conforms`, () => {
    for (const check of conformanceChecks(provider, options)) runner.it(check.name, async () => check.run());
  });
}

function otherChoices(provider: WebhookProvider): Settings[] {
  return Object.entries(provider.settings ?? {}).flatMap(([name, setting]) =>
    (setting.choices ?? [])
      .filter((choice) => choice !== setting.default)
      .map((choice) => ({ [name]: choice })),
  );
}

function under(label: string, checks: readonly ConformanceCheck[]): ConformanceCheck[] {
  return checks.map((check) => ({ ...check, name: `${label}: ${check.name}` }));
}
