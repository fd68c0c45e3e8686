import type { ComponentChildren, JSX } from 'preact';
import type { Resource } from '../state/use-resource.js';
import { Button } from './button.js';
import { Callout } from './callout.js';
import { Icon, type IconName } from './icon.js';

/** Stands in for something that is on its way. */
export function Loading(): JSX.Element {
  return (
    <div class="skeleton" role="progressbar" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

interface EmptyProps {
  readonly icon: IconName;
  readonly title: string;
  readonly action?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** Says that there is nothing here, and what to do about it. */
export function Empty({ icon, title, action, children }: EmptyProps): JSX.Element {
  return (
    <div class="empty">
      <Icon name={icon} />
      <h3>{title}</h3>
      <p>{children}</p>
      {action}
    </div>
  );
}

interface LoadedProps<Data> {
  readonly from: Resource<Data>;
  readonly children: (data: Data) => ComponentChildren;
}

/** A resource's data once it is here, and until then what there is to say. Data stays when a refresh fails. */
export function Loaded<Data>({ from: { data, error, reload }, children }: LoadedProps<Data>): JSX.Element {
  const retry = <Button onClick={reload}>Try again</Button>;
  if (data !== undefined) {
    return (
      <>
        {error && (
          <Callout tone="warn" alert title="This may be out of date." action={retry}>
            <p>{error.message}</p>
          </Callout>
        )}
        {children(data)}
      </>
    );
  }
  if (!error) return <Loading />;
  return error.status === 404 ? (
    <Empty icon="search" title={error.message}>
      It may have been deleted, or belong to someone else.
    </Empty>
  ) : (
    <Empty icon="alert" title="This could not be loaded" action={retry}>
      {error.message}
    </Empty>
  );
}
