import type { ReceiverCommand } from '../../receiver/commands/parse.js';
import type { Configuration } from './configuration.js';
import type { OutputBuffer } from './output-buffer.js';

/** What a search finds. */
const STATION = { frequencyKhz: '298.5', bitRate: '100', id: 761 };
const SIGNAL = '58,24';

function tuningOf(
  config: Configuration,
): Record<'frequency' | 'frequencyMode' | 'rate' | 'rateMode', string> {
  const [frequency = '', frequencyMode = '', rate = '', rateMode = ''] = config.settings.get('GPMSK') ?? [];
  return {
    frequency: frequencyMode === 'M' ? frequency : STATION.frequencyKhz,
    frequencyMode,
    rate: rateMode === 'M' ? rate : STATION.bitRate,
    rateMode,
  };
}

/** How often `$CRMSS` repeats; 0 for never. */
export const beaconPeriodS = (config: Configuration): number => config.number('GPMSK', 4);

export function writeBeaconSignal(config: Configuration, out: OutputBuffer): void {
  const { frequency, rate } = tuningOf(config);
  out.sentence(`CRMSS,${SIGNAL},${frequency},${rate}`);
}

/** The beacon module answers in sentences of its own, not with `$>`. */
export function obeyBeaconCommand(
  { name, args, reply }: ReceiverCommand,
  config: Configuration,
  out: OutputBuffer,
  isOld: boolean,
): void {
  if (name === 'GPMSK') config.settings.set(name, args);
  const { frequency, frequencyMode, rate, rateMode } = tuningOf(config);
  const tuning = `${frequency},${frequencyMode},${rate},${rateMode}`;
  if (name === 'GPCRQ,MSK') {
    out.sentence(`CRMSK,${tuning},${beaconPeriodS(config)}`);
  } else if (name.startsWith('PCSI')) {
    out.line(`$${name.replace(',', ',ACK,')}`);
    if (name === 'PCSI,1')
      out.line(`$PCSI,CS0,P030-0.004,260042,${tuning},${SIGNAL},100,0,${STATION.id},0,0,30`);
  } else if (name === 'GPMSK' && isOld) {
    out.line(`$PCSI,ACK,GPMSK,${args.join(',')}`);
  } else if (reply.kind !== 'none') {
    writeBeaconSignal(config, out);
  }
}
