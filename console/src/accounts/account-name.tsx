import type { JSX } from 'preact';
import type { Account } from '../api/types.js';
import { useResource } from '../state/use-resource.js';

/** An account's name, for the operator. A deleted one has only its id. */
export function AccountName({ id }: { id: number }): JSX.Element {
  const { data } = useResource<Account>(`/accounts/${id}`, { remember: true });
  return <span class="name">{data?.name ?? `Account ${id}`}</span>;
}
