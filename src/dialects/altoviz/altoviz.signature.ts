import { hmacSignature, type SignatureScheme } from '../../provider/index.js';

/** The header that carries the signature. */
export const SIGNATURE_HEADER = 'X-SIGNATURE';

/** The signature in each encoding, since the vendor does not say which it uses. */
export const altovizSignatures: Readonly<Record<'hex' | 'base64', SignatureScheme>> = {
  hex: hmacSignature({ header: SIGNATURE_HEADER, algorithm: 'sha256', encoding: 'hex' }),
  base64: hmacSignature({ header: SIGNATURE_HEADER, algorithm: 'sha256', encoding: 'base64' }),
};
