import type { JSX } from 'preact';
import { withQuery } from '../api/request.js';
import type { Account, Client, Page } from '../api/types.js';
import { useSession } from '../session/session.js';
import { refine, useRoute } from '../state/route.js';
import { useResource } from '../state/use-resource.js';
import { type Options, Select } from '../ui/choice.js';
import { SelectField } from '../ui/fields.js';

/** The most that the API gives in one page. */
export const WHOLE_PAGE = 1000;

/** The newest accounts to choose from, `including` one that may be older. Undefined until they are here. */
export function useAccountOptions({
  dialect,
  including,
}: {
  dialect?: string;
  including?: string;
}): Options | undefined {
  const path = useSession().isOperator ? withQuery('/accounts', { dialect, limit: WHOLE_PAGE }) : null;
  const options = useResource<Page<Account>>(path).data?.items.map(
    ({ id, name }) => [String(id), name] as const,
  );
  if (!options || !including || options.some(([id]) => id === including)) return options;
  return [[including, `Account ${including}`], ...options];
}

/** Narrows the page to one account. Only the operator has more than one. */
export function AccountFilter(): JSX.Element | null {
  const { account } = useRoute().query;
  const options = useAccountOptions({ including: account }) ?? [];
  if (!useSession().isOperator) return null;
  return (
    <Select
      label="Account"
      options={[['', 'All accounts'], ...options]}
      value={account}
      onChange={(id) => refine({ account: id })}
    />
  );
}

/** Chooses one of an account's clients as `clientId`. It shows nothing where there is only one. */
export function ClientField({
  accountId,
  label,
  blank,
}: {
  accountId: number;
  label: string;
  blank: string;
}): JSX.Element | null {
  const clients =
    useResource<Page<Client>>(`/accounts/${accountId}/clients?limit=${WHOLE_PAGE}`).data?.items ?? [];
  const options = clients
    .filter(({ revokedAt }) => !revokedAt)
    .map(({ id, name }) => [String(id), name] as const);
  return options.length > 1 ? (
    <SelectField name="clientId" label={label} options={[['', blank], ...options]} />
  ) : null;
}
