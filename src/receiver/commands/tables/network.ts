import { type Argument, oneOf, optional, secret, text, whole, word } from '../argument.js';
import { adjustable, command, type CommandForm, line, lines, query, setting } from '../entry.js';

const IP_ADDRESS = /^((25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(\.(?!$)|$)){4}$/;
const address = (name: string): Argument => text(name, 'an IPv4 address', IP_ADDRESS);
const PORT_NUMBER = whole('port', 1, 65_535);
const PEER = [text('host', 'a host name or IP address', /^[\w.-]+$/), PORT_NUMBER];
const MOUNT_POINT = text('mount point', 'its name at the caster');
const PASSWORD = secret(text('password', 'any text without $, * or comma'));
const OFF = [word('OFF')];
const ONE_LINE = line('$>JETHERNET');
const WITH_STATUS = lines('$>JETHERNET');

// None has a key: applying one again could cut the link in use, and would put passwords in our state file.
const network = (args: Argument[], reply = ONE_LINE): CommandForm =>
  setting('all', args, { reply, key: null });
const peers = (most: number): CommandForm[] =>
  Array.from({ length: most }, (_, index) => network(Array.from({ length: index + 1 }, () => PEER).flat()));

/** The answer repeats the configuration, NTRIP passwords included. */
const DISCLOSING_QUERY = query(WITH_STATUS, [], 'all');

export const NETWORK_COMMANDS = [
  command('JETHERNET', 'The whole network configuration.', DISCLOSING_QUERY),
  command(
    'JETHERNET,MODE',
    'Turns Ethernet off, or on with a leased or fixed address.',
    network([oneOf('mode', 'OFF', 'DHCP')]),
    network([
      word('STATIC'),
      address('address'),
      address('netmask'),
      optional(address('gateway')),
      optional(address('name server')),
    ]),
  ),
  command(
    'JETHERNET,PORTI',
    'Port I, a command port on TCP without a password: listening, or calling one or two hosts.',
    network(OFF),
    network([PORT_NUMBER]),
    ...peers(2),
  ),
  command(
    'JETHERNET,PORTUDP',
    'Port J, which sends messages by UDP to as many as four hosts.',
    network(OFF),
    ...peers(4),
  ),
  command(
    'JETHERNET,NTRIPCLIENT',
    'Fetches corrections from an NTRIP caster.',
    network(OFF),
    network([...PEER, MOUNT_POINT], WITH_STATUS),
    network([...PEER, MOUNT_POINT, text('user', 'the name of the account'), PASSWORD], WITH_STATUS),
    DISCLOSING_QUERY,
  ),
  command(
    'JETHERNET,NTRIPSERVER',
    'Sends corrections to an NTRIP caster.',
    network(OFF),
    network([...PEER, MOUNT_POINT, oneOf('format', 'ROX', 'RTCM3', 'RTCM23', 'CMR'), PASSWORD], WITH_STATUS),
    DISCLOSING_QUERY,
  ),
  adjustable(
    'JETHERNET,WEBUI',
    'Whether the receiver serves its own web page.',
    'all',
    [oneOf('state', 'ON', 'OFF')],
    { reply: ONE_LINE, key: null },
  ),
];
