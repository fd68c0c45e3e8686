import type { JSX } from 'preact';
import type { Identity } from '../api/types.js';
import { useResource } from '../state/use-resource.js';
import { Copyable } from '../ui/copyable.js';
import { Card, Facts, PageHeading } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { AccountDetails } from './account-details.js';
import { ROLE_TEXTS } from './client-dialogs.js';

/** The portal's page about the key that is signed in. */
export function IdentityPage(): JSX.Element {
  return (
    <Loaded from={useResource<Identity>('/me')}>
      {({ account, client, signingSecret }) => (
        <>
          <PageHeading title={account.name} subtitle="Ask the operator to change the account or its keys." />
          <AccountDetails account={account} />
          <Card title="Your key">
            <Facts
              facts={{
                Client: client.name,
                Role: ROLE_TEXTS[client.role],
                'Signing secret': signingSecret && (
                  <Copyable name="signing secret" value={signingSecret} hidden />
                ),
              }}
            />
          </Card>
        </>
      )}
    </Loaded>
  );
}
