import { choiceSetting, type Settings, type SettingsSchema } from '../../provider/index.js';

/** The settings of a Quaderno account. */
export interface QuadernoSettings extends Settings {
  readonly legacyEncoding: 'json' | 'form';
}

/** What the vendor's pages leave open. */
export const quadernoSettings: SettingsSchema<QuadernoSettings> = {
  legacyEncoding: choiceSetting(
    "How the legacy edition posts an event: as JSON, or as a form that PHP's $_POST can verify.",
    ['json', 'form'],
  ),
};
