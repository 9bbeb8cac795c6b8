import { UsageError } from '../../support/errors.js';
import { hostAndPort, type NetworkAddress, parseRemote, parseSerial, type Refuse } from '../spec.js';

export interface CasterAddress extends NetworkAddress {
  readonly isSecure: boolean;
}

export interface NtripSpec extends CasterAddress {
  readonly kind: 'ntrip';
  readonly mountpoint: string;
  readonly user: string | null;
  readonly password: string | null;
}

export type CorrectionsSpec =
  | NtripSpec
  | ({ readonly kind: 'tcp' } & NetworkAddress)
  | { readonly kind: 'serial'; readonly path: string; readonly baud: number };

const CORRECTIONS_FORMS =
  'ntrip://[USER:PASSWORD@]HOST[:PORT]/MOUNT, ntrips://... for TLS, tcp://HOST:PORT or DEVICE@BAUD';
export const MOUNTPOINT = /^[\w.+-]{1,100}$/;

const NTRIP_PORT = 2101;
const TLS_PORT = 443;
/** The account ends at the last `@`, so a password may hold any character. */
const CASTER = /^ntrip(s?):\/\/(?:(.*)@)?([^/]*)\/?(.*)$/is;
/** Strict, because a device's name is shown, and `USER:PASSWORD@2101` must not pass for one. */
const DEVICE = /^(?:\/dev\/[^@]+|\.{0,2}\/[^@:]+|(?:\\\\\.\\)?COM\d+)(?:@[^@]*)?$/i;

/** The error never quotes the text, since nobody can tell where the password is in a malformed one. */
export function parseCorrectionsSpec(text: string): CorrectionsSpec {
  const refuse: Refuse = (problem) =>
    new UsageError(`The source of corrections is wrong: ${problem}. Give ${CORRECTIONS_FORMS}.`);
  const [, secure, account, server = '', mountpoint = ''] = CASTER.exec(text) ?? [];
  if (secure !== undefined) {
    const isSecure = secure !== '';
    const hasPort = /:[^\]]*$/.test(server);
    const address = parseRemote(hasPort ? server : `${server}:${isSecure ? TLS_PORT : NTRIP_PORT}`, refuse);
    if (mountpoint === '')
      throw refuse('the mountpoint is missing (with a wrong one, the log lists the nearest)');
    if (!MOUNTPOINT.test(mountpoint)) throw refuse('a mountpoint has up to 100 letters, digits and _ . + -');
    const [, user = null, password = null] = /^([^:]*)(?::(.*))?$/s.exec(account ?? '') ?? [];
    const login =
      account === undefined ? { user: null, password } : { user: decoded(user), password: decoded(password) };
    return { kind: 'ntrip', ...address, isSecure, mountpoint, ...login };
  }
  if (/^tcp:\/\//i.test(text)) return { kind: 'tcp', ...parseRemote(text.slice('tcp://'.length), refuse) };
  if (!DEVICE.test(text)) throw refuse('it is neither an address nor the path of a serial port');
  const { path, baud } = parseSerial(text, refuse);
  if (baud === null) throw refuse('the baud rate is missing');
  return { kind: 'serial', path, baud };
}

/** Names the source without its account. */
export function describeCorrections(spec: CorrectionsSpec): string {
  if (spec.kind === 'serial') return `${spec.path}@${spec.baud}`;
  if (spec.kind === 'tcp') return `tcp://${hostAndPort(spec)}`;
  return `ntrip${spec.isSecure ? 's' : ''}://${hostAndPort(spec)}/${spec.mountpoint}`;
}

/** A `%` that begins no escape stands for itself. */
function decoded(text: string | null): string | null {
  try {
    return text === null ? null : decodeURIComponent(text);
  } catch {
    return text;
  }
}
