import { adviceOf } from '../../health/condition.js';
import { BITRATE } from '../../health/subjects/can-interface.js';
import { GATEWAY } from '../../health/subjects/gateway.js';
import { faultText } from '../../links/fault.js';
import { interfaceFault, readInterfaceState } from '../../links/socketcan/interface.js';
import { readCanSettings } from '../../links/socketcan/settings.js';
import { parseBusSpec } from '../../links/spec.js';
import { isLiveBus, LIVE_BUS_FORMS, type LiveBusSpec } from '../../service/bus-client.js';
import { UsageError } from '../../support/errors.js';
import type { Computer } from './computer.js';
import type { Dialogue } from './dialogue.js';
import { bootLines, findHatLine, type Hat, HATS, parseCrystalMhz } from './hats.js';
import { findGateway, obstacleOn } from './ports.js';

export interface BusChoice {
  readonly text: string;
  /** A hat that the user wants in the boot file. */
  readonly hatToAdd?: Hat;
  /** The interface will appear only after a reboot. */
  readonly needsReboot?: boolean;
}

export interface BusWishes {
  readonly given?: string;
  readonly configured: string | null;
  readonly hat?: Hat;
}

const HAT_INTERFACE = 'can0';

/** Why the bridge cannot send through a gateway, where its name already tells. */
function refusalOf(text: string): string | null {
  const model =
    parseBusSpec(text).kind === 'ikonvert' ? 'An iKonvert' : /NGT-1/i.test(text) ? 'An NGT-1' : null;
  return model === null ? null : adviceOf(GATEWAY.listener(model));
}

export function parseLiveBus(text: string): LiveBusSpec {
  const spec = parseBusSpec(text);
  if (!isLiveBus(spec)) throw new UsageError(`"${text}" is no boat's bus. Give ${LIVE_BUS_FORMS}.`);
  const refusal = refusalOf(text);
  if (refusal !== null) throw new UsageError(refusal);
  if (spec.kind === 'socketcan' && readInterfaceState(spec.name).kind === 'not-can')
    throw new UsageError(faultText(interfaceFault(spec.name, 'not-can')));
  return spec;
}

/** The serial port that a gateway is on. */
export function portOfBus(text: string): string | null {
  const spec = parseBusSpec(text);
  return 'baud' in spec ? spec.path : null;
}

/** A gateway on the network counts as present: only running shows whether it is. */
function isPresent(text: string, { canInterfaces }: Computer): boolean {
  const spec = parseBusSpec(text);
  if (spec.kind === 'socketcan') return canInterfaces.includes(spec.name);
  const port = portOfBus(text);
  return port === null ? isLiveBus(spec) : obstacleOn(port) !== 'does not exist';
}

export async function chooseBus(
  wishes: BusWishes,
  computer: Computer,
  dialogue: Dialogue,
): Promise<BusChoice> {
  const { given, configured, hat } = wishes;
  const wanted = given ?? configured;
  if (hat !== undefined) return turnHatOn(given ?? HAT_INTERFACE, hat, computer, dialogue);
  if (wanted !== null && isPresent(wanted, computer)) return { text: wanted };
  if (wanted !== null) dialogue.say(`The bus ${wanted} is not there.`);
  if (given !== undefined) {
    const mayBeHat = given === HAT_INTERFACE && computer.canInterfaces.length === 0;
    return (mayBeHat ? await offerHat(computer, dialogue) : null) ?? { text: given };
  }

  const [first] = computer.canInterfaces;
  const name = first === undefined ? null : await chooseInterface(computer, configured === null, dialogue);
  if (name !== null) return { text: name };
  const found =
    (await offerGateway(computer, dialogue)) ?? (first ? null : await offerHat(computer, dialogue));
  if (found !== null) return found;

  dialogue.say(`The bus can be ${LIVE_BUS_FORMS}.`);
  const question = `Which bus shall the bridge use?${configured === null ? '' : ` [${configured}]`}`;
  const text = await dialogue.ask(question, configured, (answer) => (parseLiveBus(answer), answer));
  if (text !== null) return { text };
  throw new UsageError(
    first === undefined
      ? 'No CAN interface or gateway was found. Plug one in, or give --bus, or --hat for a CAN hat.'
      : `It is not known whether the NMEA 2000 bus is on ${computer.canInterfaces.join(' or ')}. Name it with --bus.`,
  );
}

/** A second interface, or one that runs at another rate, may be the engine's or the batteries'. */
async function chooseInterface(
  { canInterfaces }: Computer,
  mayAssume: boolean,
  dialogue: Dialogue,
): Promise<string | null> {
  const choices = new Map<string, string>();
  for (const name of canInterfaces) {
    const isUp = readInterfaceState(name).kind === 'up';
    const bitrate = (isUp && (await readCanSettings(name))?.controller?.bitrate) || BITRATE;
    if (bitrate === BITRATE && mayAssume && canInterfaces.length === 1) return name;
    choices.set(
      bitrate === BITRATE ? name : `${name}, which would be changed from ${bitrate} to ${BITRATE} bit/s`,
      name,
    );
  }
  return dialogue.choose('Which CAN interface is on the NMEA 2000 bus?', choices);
}

async function offerGateway({ ports }: Computer, dialogue: Dialogue): Promise<BusChoice | null> {
  const free = ports.filter((path) => obstacleOn(path) === null);
  if (free.length > 0) dialogue.say('Looking for a gateway on the serial ports.');
  const found = (await Promise.all(free.map(findGateway))).filter((text) => text !== null);
  for (const text of found) {
    const refusal = refusalOf(text);
    if (refusal !== null) dialogue.say(`Found the gateway ${text}. ${refusal}`);
  }
  const gateways = found.filter((text) => refusalOf(text) === null);
  for (const text of gateways) {
    const question = `Found the gateway ${text}. Shall the bridge use it, and write to its port?`;
    if (await dialogue.confirm(question, gateways.length === 1)) return { text };
  }
  return null;
}

/** True when the boot file needs no more. */
async function reportHatLine(bootFile: string, dialogue: Dialogue): Promise<boolean> {
  const line = await findHatLine(bootFile);
  if (line !== null)
    dialogue.say(`${bootFile} has a line for a CAN hat already, and is left as it is: ${line}`);
  return line !== null;
}

async function turnHatOn(text: string, hat: Hat, computer: Computer, dialogue: Dialogue): Promise<BusChoice> {
  if (computer.bootFile === null)
    throw new UsageError('--hat is for a Raspberry Pi, and there is no /boot/firmware/config.txt here.');
  if (await reportHatLine(computer.bootFile, dialogue)) return { text };
  return { text, hatToAdd: hat, needsReboot: true };
}

async function offerHat({ bootFile }: Computer, dialogue: Dialogue): Promise<BusChoice | null> {
  dialogue.say('There is no CAN interface.');
  if (bootFile === null) return null;
  if (await reportHatLine(bootFile, dialogue)) {
    dialogue.say(
      'If that line is new, reboot. If not, compare it with the hat, and read: sudo dmesg | grep mcp251',
    );
    return (await dialogue.confirm(`Set the bridge up for ${HAT_INTERFACE} all the same?`, true))
      ? { text: HAT_INTERFACE }
      : null;
  }
  const known = await dialogue.choose(
    'Which CAN hat is fitted?',
    new Map([...HATS.values()].map((hat) => [hat.title, hat])),
  );
  if (known === null) return null;
  const question = `How many MHz does the hat's crystal say? Batches differ. [${known.crystalMhz}]`;
  const hat = { ...known, crystalMhz: await dialogue.ask(question, known.crystalMhz, parseCrystalMhz) };
  dialogue.say(
    `The hat needs these lines at the end of ${bootFile}:`,
    ...bootLines(hat).map((line) => `  ${line}`),
  );
  const mayAdd = await dialogue.confirm('Add them, keeping a copy of the file?', false);
  if (!mayAdd) dialogue.say('Add them yourself before you reboot.');
  return { text: HAT_INTERFACE, hatToAdd: mayAdd ? hat : undefined, needsReboot: true };
}
