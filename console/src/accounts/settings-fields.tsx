import type { JSX } from 'preact';
import type { Account, Dialect } from '../api/types.js';
import type { FormValues } from '../state/use-submit.js';
import { findJsonFault } from '../text/json-tokens.js';
import { SelectField, TextField } from '../ui/fields.js';

type Settings = Account['settings'];

/** A field for each setting that a dialect declares. Values that are not plain text are written as JSON. */
export function SettingsFields({
  dialect,
  settings = {},
}: {
  dialect: Dialect | undefined;
  settings?: Settings;
}): JSX.Element {
  return (
    <>
      {dialect?.settings.map(({ name, description, expected, choices, default: usual }) => {
        const field = { name: `settings.${name}`, label: name, defaultValue: toText(settings[name]) };
        if (!choices)
          return (
            <TextField
              key={name}
              {...field}
              placeholder="Default"
              hint={`${description} As JSON: ${expected}.`}
            />
          );
        const options = choices.map((choice) => [toText(choice), toText(choice)] as const);
        return (
          <SelectField
            key={name}
            {...field}
            hint={description}
            options={[['', `Not set (${toText(usual)})`], ...options]}
          />
        );
      })}
    </>
  );
}

/** The settings that were changed in `SettingsFields`. Null resets one. */
export function readSettings(
  values: FormValues,
  dialect: Dialect | undefined,
  before: Settings = {},
): Settings {
  const changed = (dialect?.settings ?? [])
    .map(({ name }) => [name, values.text(`settings.${name}`)] as const)
    .filter(([name, text]) => text !== toText(before[name]));
  return Object.fromEntries(changed.map(([name, text]) => [name, fromText(text)]));
}

function toText(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'string' && findJsonFault(value) ? value : JSON.stringify(value);
}

function fromText(text: string): unknown {
  if (text === '') return null;
  return findJsonFault(text) ? text : JSON.parse(text);
}
