import type { CatalogEntry } from '../../provider/index.js';

const CHANGES = { Created: 'was added', Updated: 'was edited', Deleted: 'was removed' } as const;
type Change = keyof typeof CHANGES;

function eventsOf<Entity extends string>(
  entity: Entity,
  noun: string,
  sample: object,
): CatalogEntry<`${Entity}${Change}`>[] {
  return (Object.keys(CHANGES) as Change[]).map((change) => ({
    type: `${entity}${change}`,
    description: `${noun} ${CHANGES[change]}.`,
    sample,
  }));
}

const contact = {
  id: 1184,
  title: null,
  lastName: 'Exemple',
  firstName: 'Contact',
  email: 'contact@example.com',
  cellPhone: null,
  phone: '01 99 00 12 34',
  companyName: 'Société Exemple',
};

const customer = {
  ...contact,
  id: 926,
  lastName: null,
  firstName: null,
  email: 'compta@example.com',
  billingAddress: {
    street: "8 Rue de l'Exemple",
    zipcode: '44000',
    city: 'Nantes',
    countryIso: 'FR',
    formattedAddress: "8 Rue de l'Exemple\n44000 Nantes\nFrance",
    inlineAddress: "8 Rue de l'Exemple, 44000 Nantes, France",
  },
  shippingAddress: null,
  companyInformations: { siret: '00000000000000', vatNumber: null },
  billingOptions: {
    discount: { type: 'Percent', value: 2.5 },
    vatReverseCharge: false,
    vendorReference: null,
  },
  type: 'Company',
  number: 'C000214',
};

const product = {
  id: 418,
  number: 'P000037',
  name: 'Journée de conseil',
  description: 'Une journée sur site',
  type: 'Service',
  unitPrice: 650,
  active: true,
};

const sale = {
  date: '2026-03-02',
  customerId: customer.id,
  customerNumber: customer.number,
  customerName: customer.companyName,
  subject: 'Conseil, mars 2026',
  lines: [
    { productId: product.id, description: product.name, quantity: 2, taxExcludedPrice: product.unitPrice },
  ],
  taxExcludedAmount: 1300,
  taxAmount: 260,
  taxIncludedAmount: 1560,
};

/** The 15 webhook types. A sample is the body's `data`. */
export const altovizCatalog = [
  ...eventsOf('Contact', 'A contact', contact),
  ...eventsOf('Customer', 'A customer', customer),
  ...eventsOf('Invoice', 'A sales invoice', { id: 7302, number: 'F000581', ...sale, isPaid: false }),
  ...eventsOf('Quote', 'A quote', { id: 2950, number: 'D000133', ...sale, status: 'Pending' }),
  ...eventsOf('Product', 'A product or service', product),
] as const;

/** The name of an Altoviz webhook type. */
export type AltovizEventType = (typeof altovizCatalog)[number]['type'];
