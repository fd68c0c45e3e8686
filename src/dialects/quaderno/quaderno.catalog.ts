import type { CatalogEntry } from '../../provider/index.js';
import {
  account,
  checkout,
  contact,
  delivery,
  document,
  payment,
  report,
  threshold,
} from './quaderno.samples.js';

const credit = document('credit', 50260, 'CN-0007');
const estimate = document('estimate', 50198, 'EST-0031');
const expense = document('expense', 50244, 'EXP-0088');
const invoice = document('invoice', 50231, 'INV-0142');
const receipt = document('receipt', 50252, 'REC-0519', 'paid');

/** Every event of either edition. A sample is the `object` of the body's `data`. */
export const quadernoCatalog = [
  {
    type: 'account.updated',
    description: "The account's status or one of its details changed.",
    sample: account,
  },
  {
    type: 'account.application.deauthorized',
    description: "A user withdrew an application's access. Only that application is told.",
    sample: account,
  },
  {
    type: 'checkout.succeeded',
    description: 'A customer finished a checkout and paid.',
    sample: checkout.succeeded,
  },
  {
    type: 'checkout.failed',
    description: 'The payment of a checkout did not go through.',
    sample: checkout.failed,
  },
  {
    type: 'checkout.abandoned',
    description: 'A customer left a checkout unfinished.',
    sample: checkout.abandoned,
  },
  { type: 'contact.created', description: 'A contact was added.', sample: contact },
  { type: 'contact.updated', description: 'A contact was edited.', sample: contact },
  { type: 'contact.deleted', description: 'A contact was removed.', sample: contact },
  { type: 'credit.created', description: 'A credit note was issued.', sample: credit },
  { type: 'credit.updated', description: 'A credit note was edited.', sample: credit },
  { type: 'credit.deleted', description: 'A credit note was removed.', sample: credit },
  { type: 'estimate.created', description: 'An estimate was drawn up.', sample: estimate },
  { type: 'estimate.updated', description: 'An estimate was edited.', sample: estimate },
  { type: 'estimate.deleted', description: 'An estimate was removed.', sample: estimate },
  { type: 'expense.created', description: 'An expense was recorded.', sample: expense },
  { type: 'expense.updated', description: 'An expense was edited.', sample: expense },
  { type: 'expense.deleted', description: 'An expense was removed.', sample: expense },
  {
    type: 'invoice.created',
    description: 'An invoice was issued. Its payments follow as payment.created.',
    sample: invoice,
  },
  { type: 'invoice.updated', description: 'An invoice was edited.', sample: invoice },
  { type: 'invoice.deleted', description: 'An invoice was removed.', sample: invoice },
  { type: 'receipt.created', description: 'A receipt was issued.', sample: receipt },
  { type: 'receipt.updated', description: 'A receipt was edited.', sample: receipt },
  { type: 'receipt.deleted', description: 'A receipt was removed.', sample: receipt },
  { type: 'payment.created', description: 'A payment was recorded against a document.', sample: payment },
  { type: 'payment.deleted', description: 'A payment was removed from its document.', sample: payment },
  {
    type: 'delivery.succeeded',
    description: 'A document reached its recipient.',
    sample: delivery('succeeded'),
  },
  { type: 'delivery.failed', description: 'A document could not be sent.', sample: delivery('failed') },
  {
    type: 'delivery.rejected',
    description: "A document's recipient refused it.",
    sample: delivery('rejected'),
  },
  {
    type: 'reporting.request.succeeded',
    description: 'A report is ready to download.',
    sample: report('succeeded'),
  },
  {
    type: 'reporting.request.failed',
    description: 'A report could not be produced.',
    sample: report('failed'),
  },
  {
    type: 'threshold.warning',
    description: "Sales are nearing a jurisdiction's tax threshold.",
    sample: threshold('80%', 'NO'),
  },
  {
    type: 'threshold.exceeded',
    description: "Sales have reached a jurisdiction's tax threshold.",
    sample: threshold('100%', 'NO'),
  },
  {
    type: 'threshold.eu.100k',
    description: "An EU seller's digital sales within the EU have reached €100,000 before VAT.",
    sample: threshold('100k', 'ES'),
  },
] as const satisfies readonly CatalogEntry[];

/** The name of a Quaderno event. */
export type QuadernoEventType = (typeof quadernoCatalog)[number]['type'];

/** The events of the legacy edition, in which a payment is only ever created. */
export const legacyEventTypes: readonly QuadernoEventType[] = [
  ...(['invoice', 'expense', 'estimate', 'contact'] as const).flatMap(
    (object) => [`${object}.created`, `${object}.updated`, `${object}.deleted`] as const,
  ),
  'payment.created',
];
