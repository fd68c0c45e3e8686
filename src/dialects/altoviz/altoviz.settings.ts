import {
  choiceSetting,
  isCustomHeaderName,
  type Settings,
  type SettingsSchema,
} from '../../provider/index.js';
import { SIGNATURE_HEADER } from './altoviz.signature.js';

/** The settings of an Altoviz account. */
export interface AltovizSettings extends Settings {
  readonly bodyId: 'event' | 'webhook';
  readonly signatureEncoding: 'hex' | 'base64';
  readonly secretHeader: string | null;
  readonly contentType: 'application/json' | 'text/plain';
}

/** What the vendor's page leaves open, or says otherwise than its service does. */
export const altovizSettings: SettingsSchema<AltovizSettings> = {
  bodyId: choiceSetting(
    "Whose id a body carries: the event's, by which a receiver can drop repeats, or the webhook's.",
    ['event', 'webhook'],
  ),
  signatureEncoding: choiceSetting(`How the digest in ${SIGNATURE_HEADER} is written.`, ['hex', 'base64']),
  secretHeader: {
    description:
      'A header in which every call carries the secret key itself. With none, only the signature goes out.',
    default: null,
    expected: `null, or a header name such as "X-Secret-Key" that is neither ${SIGNATURE_HEADER} nor one that HTTP itself uses`,
    accepts: (value) =>
      value === null ||
      (typeof value === 'string' && isCustomHeaderName(value) && value.toUpperCase() !== SIGNATURE_HEADER),
  },
  contentType: choiceSetting('The Content-Type of a call. The body is JSON either way.', [
    'application/json',
    'text/plain',
  ]),
};
