import { hmacSignature, type SignatureScheme } from '../../provider/index.js';

/** The signature of both editions, keyed with the app's secret. */
export const tiendanubeSignature: SignatureScheme = hmacSignature({
  header: 'X-Linkedstore-HMAC-SHA256',
  algorithm: 'sha256',
  encoding: 'hex',
});
