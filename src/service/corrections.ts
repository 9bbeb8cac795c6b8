import type { Config, CorrectionSettings } from '../bridge/config/config.js';
import { Caster, type Whereabouts } from '../links/corrections/caster.js';
import { CorrectionLink } from '../links/corrections/correction-link.js';
import { radioSource, tcpSource } from '../links/corrections/plain-sources.js';
import type { Source } from '../links/corrections/source.js';
import {
  type CorrectionsSpec,
  describeCorrections,
  parseCorrectionsSpec,
} from '../links/corrections/spec.js';
import { monotonicMs } from '../links/host-clock.js';
import type { ReceiverSpec } from '../links/spec.js';
import { UsageError } from '../support/errors.js';
import type { Notify } from '../support/notice.js';
import { ggaLine } from '../translate/sentences/position.js';
import type { LiveBridge, LiveBridgeOptions } from './live-bridge.js';

export interface PreparedCorrections extends Required<Pick<LiveBridgeOptions, 'openCorrections'>> {
  /** Has no account in it. Only this may be given to the bridge, whose configuration is shown and recorded. */
  readonly config: Config;
}

function obstacleTo(
  spec: CorrectionsSpec,
  settings: CorrectionSettings,
  config: Config,
  receiver: ReceiverSpec,
): string | null {
  if (config.passive) return 'they must be written to the receiver, which --passive forbids';
  if (!['serial', 'tcp', 'sim'].includes(receiver.kind))
    return 'they must be written to the receiver, and a file, standard input or UDP can only be read';
  if (spec.kind === 'serial' && receiver.kind === 'serial' && spec.path === receiver.path)
    return "the radio needs a serial port of its own, not the receiver's";
  if (spec.kind !== 'ntrip' || settings.passwordFile === null) return null;
  if (spec.user === null)
    return 'with corrections.password_file, the address needs the user name: ntrip://USER@HOST/MOUNT';
  return spec.password === null
    ? null
    : 'the password is given both in the address and by corrections.password_file';
}

function createSource(
  spec: CorrectionsSpec,
  { passwordFile, sendPosition }: CorrectionSettings,
  boat: Whereabouts,
): Source {
  if (spec.kind === 'ntrip') return new Caster(spec, { passwordFile, sendPosition, boat });
  return spec.kind === 'tcp' ? tcpSource(spec) : radioSource(spec.path, spec.baud);
}

/** Checks what can be checked before anything is sent. */
export function prepareCorrections(
  config: Config,
  settings: CorrectionSettings,
  receiver: ReceiverSpec,
  notify: Notify,
): PreparedCorrections {
  const spec = parseCorrectionsSpec(settings.from ?? '');
  const obstacle = obstacleTo(spec, settings, config, receiver);
  if (obstacle !== null) throw new UsageError(`Corrections cannot be used: ${obstacle}.`);
  const name = describeCorrections(spec);
  let running: LiveBridge | null = null;
  const position: Whereabouts['position'] = () =>
    running?.bridge.publisher.context.position(monotonicMs()) ?? null;
  const gga = (): string | null =>
    running && position() && ggaLine(running.bridge.publisher.context, monotonicMs());
  const source = createSource(spec, settings, { position, gga });
  return {
    config: { ...config, corrections: { ...settings, from: name, passwordFile: null } },
    openCorrections(live): CorrectionLink {
      running = live;
      return new CorrectionLink(source, {
        onData: (bytes) => live.take({ kind: 'corrections-data', bytes }),
        onState(link): void {
          live.take({ kind: 'corrections-link', link });
          if (link.state !== 'connected') return;
          const told = link.sendsPosition ? ", which is told the boat's position every 10 s" : '';
          notify({ level: 'info', topic: 'corrections link', text: `Receiving from ${name}${told}.` });
        },
      });
    },
  };
}
