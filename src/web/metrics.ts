import type { Bridge } from '../bridge/bridge.js';
import { SEVERITIES } from '../health/condition.js';
import type { Status } from './api.js';

type Samples = number | null | readonly (readonly [label: string, value: number])[];

/** Prometheus's text format. No label holds text from the bus or the receiver. */
export function metrics(status: Status, bridge: Bridge): string {
  const { navigation, chain, conditions, pgns } = status;
  const labels = conditions.map(({ code, severity }) => `code="${code}",severity="${severity}"`);
  const { counters } = bridge.node.status();
  const table: [name: string, help: string, samples: Samples][] = [
    [
      'stage_ok',
      '1 unless the stage has a fault',
      chain.map(({ name, state }) => [`stage="${name}"`, Number(state !== 'fault')]),
    ],
    [
      'conditions',
      'How many conditions there are of each severity',
      SEVERITIES.map((severity) => [
        `severity="${severity}"`,
        conditions.filter((each) => each.severity === severity).length,
      ]),
    ],
    [
      'condition',
      'Present and 1 while a condition of that code lasts',
      [...new Set(labels)].map((label) => [label, 1]),
    ],
    ['fix_age_seconds', 'Time since the last position', navigation.fixAgeSeconds],
    ['satellites_used', 'Satellites in the fix', navigation.satellitesUsed],
    ['hdop', 'Horizontal dilution of precision', navigation.hdop],
    ['heading_valid', '1 while there is a true heading', Number(navigation.headingDeg !== null)],
    ['bus_devices', 'Other devices on the bus', status.devices.length],
    ['receiver_bytes_total', 'Bytes from the receiver', bridge.counters.receiverBytes],
    ['receiver_messages_total', 'Messages from the receiver', bridge.counters.receiverMessages],
    ['receiver_faults_total', 'Damaged messages from the receiver', bridge.counters.receiverFaults],
    ['frames_sent_total', 'Frames that the bus took', counters.framesSent],
    ['frames_received_total', 'Frames from other devices', counters.framesReceived],
    ['messages_unsent_total', 'Messages that expired or found no bus', counters.expired + counters.dropped],
    [
      'messages_sent_total',
      'Data messages that the bus took',
      pgns.map(({ pgn, sent }) => [`pgn="${pgn}"`, sent]),
    ],
  ];
  return table
    .flatMap(([shortName, help, samples]) => {
      const name = `gnss2n2k_${shortName}`;
      if (samples === null) return [];
      return [
        `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n`,
        ...(typeof samples === 'number'
          ? [`${name} ${samples}\n`]
          : samples.map(([label, value]) => `${name}{${label}} ${value}\n`)),
      ];
    })
    .join('');
}
