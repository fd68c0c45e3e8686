import type { Settings, SettingsSchema } from '../../provider/index.js';

/** The settings of a Tiendanube store. */
export interface TiendanubeSettings extends Settings {
  readonly utcOffset: string;
}

const UTC_OFFSET = /^[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00)$/;

/** What differs from one store to the next. */
export const tiendanubeSettings: SettingsSchema<TiendanubeSettings> = {
  utcOffset: {
    description: "The offset from UTC in which the store's API writes times.",
    default: '-03:00',
    expected: 'an offset from "-14:00" to "+14:00", such as "-03:00"',
    accepts: (value) => typeof value === 'string' && UTC_OFFSET.test(value),
  },
};

/** The offset in which a store with these settings reads and writes times. */
export function utcOffsetOf(settings: Settings): string {
  return (settings as Partial<TiendanubeSettings>).utcOffset ?? tiendanubeSettings.utcOffset.default;
}
