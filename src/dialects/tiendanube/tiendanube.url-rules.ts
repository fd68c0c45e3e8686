import { quote } from '../../provider/index.js';

const LOCALHOST = /(?:^|\.)localhost$/;
// The name must be a whole label, followed only by an ending such as .com, .mx or .com.br.
// So tiendanube.example.com, which is a host of example.com, is not the vendor's.
const VENDOR_DOMAIN = /(?:^|\.)(?:tiendanube|nuvemshop)(?:\.[a-z]+|\.(?:com?|net|org)\.[a-z]{2})?$/;

/** The objection to a URL on localhost or on one of the vendor's own domains. */
export function checkDomain(url: URL): string | undefined {
  const host = url.hostname.replace(/\.$/, '');
  return LOCALHOST.test(host) || VENDOR_DOMAIN.test(host)
    ? `must not be on a localhost, tiendanube or nuvemshop domain, as ${quote(host)} is`
    : undefined;
}

/** The objection to plain http, which stays open to receivers in a network that the operator allows. */
export function checkHttps(url: URL, allowedNetwork: boolean): string | undefined {
  return url.protocol === 'https:' || allowedNetwork
    ? undefined
    : 'must be https, unless its address is in POLYHOOK_ALLOW_NETWORKS';
}
