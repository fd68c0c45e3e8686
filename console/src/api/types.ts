// The server's own DTOs as they arrive in JSON, so that the two cannot drift apart.
import type { AccountDto, CreatedAccountDto } from '../../../src/admin/account.dto.js';
import type { ClientDetailDto, ClientDto, IssuedClientDto } from '../../../src/admin/client.dto.js';
import type { DialectDto } from '../../../src/admin/dialect.presenter.js';
import type { ReceiptDto } from '../../../src/admin/event.dto.js';
import type { OverviewDto } from '../../../src/admin/overview.dto.js';
import type { RecoveryDto } from '../../../src/admin/subscription.dto.js';
import type { SubscriptionDto } from '../../../src/admin/subscription.presenter.js';
import type { DeliveryDetailDto, DeliveryDto, TestResultDto } from '../../../src/http/delivery.dto.js';
import type { ConsoleContext } from '../../../src/portal/console.controller.js';
import type { IdentityDto } from '../../../src/portal/identity.controller.js';
import type { ClockDto } from '../../../src/sandbox/clock.controller.js';
import type { InboxDto } from '../../../src/sandbox/inbox.dto.js';

export type { Page } from '../../../src/model/page.js';
export type { Issue } from '../../../src/provider/errors.js';

type Wire<Value> = Value extends Date
  ? string
  : Value extends object
    ? { readonly [Key in keyof Value]: Wire<Value[Key]> }
    : Value;

export type Account = Wire<AccountDto>;
export type CreatedAccount = Wire<CreatedAccountDto>;
export type Client = Wire<ClientDto>;
export type ClientDetail = Wire<ClientDetailDto>;
export type IssuedClient = Wire<IssuedClientDto>;
export type Identity = Wire<IdentityDto>;
export type Context = Wire<ConsoleContext>;
export type Dialect = Wire<DialectDto>;
export type CatalogEntry = Dialect['events'][number];
export type Edition = Dialect['editions'][number];
export type Subscription = Wire<SubscriptionDto>;
export type Recovery = Wire<RecoveryDto>;
export type TestResult = Wire<TestResultDto>;
export type Receipt = Wire<ReceiptDto>;
export type Delivery = Wire<DeliveryDto>;
export type DeliveryDetail = Wire<DeliveryDetailDto>;
export type Attempt = DeliveryDetail['attempts'][number];
export type Overview = Wire<OverviewDto>;
export type Figures = Overview['total'];
export type SandboxClock = Wire<ClockDto>;
export type Inbox = Wire<InboxDto>;
export type InboxCall = Inbox['items'][number];
