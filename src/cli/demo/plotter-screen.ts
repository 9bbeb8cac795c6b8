import * as n2k from '../../../pgn/index.js';
import { summaryText } from '../../tools/monitor/values-text.js';
import type { Device } from '../../n2k/device-table.js';
import { formatTable } from '../../support/text.js';

const NO_VALUE = '---';
const ROWS = {
  Time: [n2k.systemTimePgn],
  Position: [n2k.positionRapidPgn],
  Fix: [n2k.gnssPositionPgn],
  Sky: [n2k.satellitesInViewPgn, n2k.gnssDopsPgn],
  Course: [n2k.cogSogPgn],
  Heading: [n2k.headingPgn, n2k.rateOfTurnPgn],
  Attitude: [n2k.attitudePgn],
};

function readings({ product, address, pgns }: Device): string[][] {
  const latest = ({ pgn }: n2k.PgnDefinition): string => {
    const data = pgns.find((heard) => heard.pgn === pgn)?.data;
    return (data && summaryText(pgn, data)) ?? NO_VALUE;
  };
  return [
    [
      'Source',
      `${product?.modelId ?? NO_VALUE}, serial ${product?.serialCode ?? NO_VALUE}, address ${address}`,
    ],
    ...Object.entries(ROWS).map(([label, definitions]) => [label, definitions.map(latest).join(', ')]),
  ];
}

/** Two PGNs to a line, so that the screen fits a small terminal. */
function rates(source: Device): string[][] {
  const cells = source.pgns.flatMap(({ pgn, rateHz }) => {
    const definition = n2k.findPgn(pgn);
    return rateHz && definition?.intervalMs
      ? [[String(pgn), definition.name, `${rateHz.toFixed(1)} Hz`]]
      : [];
  });
  const half = Math.ceil(cells.length / 2);
  return cells.slice(0, half).map((left, index) => [...left, ...(cells[half + index] ?? [])]);
}

/** What the simulated plotter has decoded from the frames of its position source. */
export function plotterScreen(source: Device | null): string[] {
  if (source === null) return ['Waiting for the bridge to set up the factory-fresh receiver...'];
  return [...formatTable(readings(source)), '', ...formatTable(rates(source))];
}
