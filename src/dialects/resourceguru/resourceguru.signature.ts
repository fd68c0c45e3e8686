import { hmacSignature, type SignatureScheme } from '../../provider/index.js';

/** The signature of a webhook that has a secret. */
export const resourceGuruSignature: SignatureScheme = hmacSignature({
  header: 'X-ResourceGuru-Signature',
  algorithm: 'sha256',
  encoding: 'hex',
});
