import { kind, type Subject } from '../condition.js';
import type { HealthFacts, RaisedAlert } from '../facts.js';

const ALERTS = {
  raised: kind(
    {
      code: 'alert-raised',
      severity: 'note',
      stage: 'bus',
      log: { topic: 'alerts', ended: 'No alert is raised any more.' },
    },
    ({ name, text, state }: RaisedAlert) => ({
      summary: `An alert on the displays is ${state}`,
      cause: `The alert "${text}" is ${state}.`,
      cure: `It ends with its cause. To do without it, set ${name} = false under [alerts].`,
      about: `${name} ${state}`,
    }),
    { name: 'lost_fix', text: 'No fix', state: 'active' },
  ),
};

export const alertsSubject: Subject<HealthFacts> = {
  title: 'Alerts',
  kinds: ALERTS,
  judge: ({ alerts }) => alerts.map((alert) => ALERTS.raised(alert)),
};
