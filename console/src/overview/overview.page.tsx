import type { JSX } from 'preact';
import { AccountFilter } from '../accounts/account-choice.js';
import { withQuery } from '../api/request.js';
import type { Overview } from '../api/types.js';
import { refine, useRoute } from '../state/route.js';
import { useResource } from '../state/use-resource.js';
import { Segments } from '../ui/choice.js';
import { PageHeading } from '../ui/layout.js';
import { Loaded } from '../ui/states.js';
import { AttemptsChart, LatencyChart } from './charts.js';
import { FailingSubscriptions } from './failing-subscriptions.js';
import { Headlines } from './headlines.js';

const RANGES = [
  ['hour', 'Hour'],
  ['day', 'Day'],
  ['week', 'Week'],
] as const;

/** How delivery is going. */
export function OverviewPage(): JSX.Element {
  const { range = 'day', account } = useRoute().query;
  const overview = useResource<Overview>(withQuery('/overview', { range, account }), { every: 5000 });
  return (
    <>
      <PageHeading title="Overview" subtitle={`How delivery has gone in the last ${range}.`}>
        <AccountFilter />
        <Segments
          label="Range"
          options={RANGES}
          value={range}
          onChange={(chosen) => refine({ range: chosen })}
        />
      </PageHeading>
      <Loaded from={overview}>
        {(data) => (
          <>
            <Headlines overview={data} account={account} />
            <div class="halves">
              <AttemptsChart overview={data} />
              <LatencyChart overview={data} />
            </div>
            <FailingSubscriptions overview={data} />
          </>
        )}
      </Loaded>
    </>
  );
}
