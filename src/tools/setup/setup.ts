import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { type Config, DEFAULT_CONFIG } from '../../bridge/config/config.js';
import { parseConfig } from '../../bridge/config/parse-config.js';
import { faultText } from '../../links/fault.js';
import { interfaceFault, readInterfaceState } from '../../links/socketcan/interface.js';
import { parseReceiverSpec } from '../../links/spec.js';
import { readConfigText } from '../../service/config-file.js';
import { UsageError, UserError } from '../../support/errors.js';
import { awaitPosition, type BridgeStatus } from './await-position.js';
import { type BusChoice, chooseBus, parseLiveBus, portOfBus } from './choose-bus.js';
import { parseLiveReceiver, type ReceiverChoice, ReceiverSearch } from './choose-receiver.js';
import type { Computer } from './computer.js';
import type { Dialogue } from './dialogue.js';
import { editConfig } from './edit-config.js';
import { addHat, type Hat } from './hats.js';
import { isHeldByBridge, isSamePort } from './ports.js';
import { replaceFile } from './replace-file.js';
import type { Service } from './service.js';

/** What the options have settled. */
export interface Wishes {
  readonly receiver?: string;
  readonly bus?: string;
  readonly receiverBaud?: number;
  readonly hat?: Hat;
  readonly waitMs: number;
}

/** The installer's page, at the address that is the configuration's `web`. */
export interface Page {
  choose(configured: string | null): Promise<string>;
  status(web: string): Promise<BridgeStatus | null>;
  showLink(web: string): Promise<void>;
}

export interface Surroundings {
  readonly configPath: string;
  /** The text of a new configuration. */
  readonly template: string;
  readonly computer: Computer;
  /** Null when only the configuration is to be written. */
  readonly service: Pick<Service, 'isRunning' | 'hasFailed' | 'pause' | 'start'> | null;
  readonly page: Page;
  readonly dialogue: Dialogue;
}

const FAST_BAUD = 115_200;

/** Asks all its questions before it changes a file. */
export async function setUp(wishes: Wishes, surroundings: Surroundings): Promise<void> {
  const { configPath, template, computer, service, page, dialogue } = surroundings;
  if (wishes.receiver !== undefined) parseLiveReceiver(wishes.receiver);
  if (wishes.bus !== undefined) parseLiveBus(wishes.bus);
  const text = existsSync(configPath) ? await readConfigText(configPath) : null;
  const written = text === null ? DEFAULT_CONFIG : parseConfig(text, configPath);
  // In a mere copy of the template the port is an example, which nobody has allowed us to write to.
  const isExample = isDeepStrictEqual(written, parseConfig(template)) && !service?.isRunning;
  const config = isExample ? DEFAULT_CONFIG : written;

  const bus = await chooseBus(
    { given: wishes.bus, configured: config.bus, hat: wishes.hat },
    computer,
    dialogue,
  );
  dialogue.say(`The bus is ${bus.text}.`);
  const receiver = await chooseReceiver(wishes, config, portOfBus(bus.text), surroundings);
  dialogue.say(`The receiver is ${receiver.text}.`);
  const receiverBaud =
    wishes.receiverBaud ?? (config.receiverBaud ? undefined : await offerFastBaud(receiver, dialogue));
  const web = await page.choose(config.web);

  const edited = editConfig(
    text ?? template,
    {
      receiver: receiver.text,
      bus: bus.text,
      passive: receiver.isListenOnly,
      receiver_baud: receiverBaud,
      web: web === config.web ? undefined : web,
    },
    template,
  );
  parseConfig(edited, configPath);
  if (edited !== text) await replaceFile(configPath, edited);
  dialogue.say(edited === text ? `${configPath} needs no change.` : `Wrote ${configPath}.`);
  if (bus.hatToAdd !== undefined && computer.bootFile !== null) {
    const copy = await addHat(computer.bootFile, bus.hatToAdd);
    dialogue.say(`Added the hat to ${computer.bootFile}. The file as it was is ${copy}.`);
  }

  if (service !== null) return startBridge(bus, web, wishes.waitMs, { ...surroundings, service });
  dialogue.say(
    `${bus.needsReboot ? 'Reboot, and then' : 'To use it,'} run: gnss2n2k run --config ${configPath}`,
  );
}

async function chooseReceiver(
  { receiver: given }: Wishes,
  config: Config,
  busPort: string | null,
  { computer, service, page, dialogue }: Surroundings,
): Promise<ReceiverChoice> {
  const isBusPort = (path: string): boolean => busPort !== null && isSamePort(path, busPort);
  const portOf = (text: string | null = null): string | null => {
    const spec = text === null ? null : parseReceiverSpec(text);
    return spec?.kind === 'serial' ? spec.path : null;
  };
  const wanted = given ?? config.receiver;
  const wantedPort = portOf(wanted);
  const isClash = wantedPort !== null && isBusPort(wantedPort);
  if (isClash && given !== undefined)
    throw new UsageError(`${wantedPort} cannot be both the receiver and the bus.`);
  const ports = computer.ports.filter((path) => !isBusPort(path));

  if (service?.isRunning) {
    // Somebody may be steering by it, so a bridge that hears the right receiver runs on.
    if (wanted !== null && wanted === config.receiver && wantedPort !== null && isHeldByBridge(wantedPort)) {
      const heard = config.web === null ? undefined : (await page.status(config.web))?.receiver;
      if (heard !== undefined && !['link-down', 'searching'].includes(heard.phase))
        return { text: wanted, answeringBaud: heard.phase === 'ready' ? heard.baud : null };
    }
    if ([...ports, wantedPort].some((path) => path !== null && isHeldByBridge(path))) {
      dialogue.say('Stopping the service, to look at its port.');
      service.pause();
    }
  }
  const configured = isClash ? null : config.receiver;
  const wishes = { given, configured, isPassive: config.passive, isRaised: Boolean(config.receiverBaud) };
  return new ReceiverSearch(wishes, ports, dialogue).choose();
}

async function offerFastBaud(
  { answeringBaud }: ReceiverChoice,
  dialogue: Dialogue,
): Promise<number | undefined> {
  if (answeringBaud === null || answeringBaud >= FAST_BAUD) return undefined;
  const question =
    `Raise the receiver's port from ${answeringBaud} to ${FAST_BAUD} baud while the bridge runs? ` +
    'Heading then comes more evenly. Say no if other equipment listens to the same wire.';
  return (await dialogue.confirm(question, false)) ? FAST_BAUD : undefined;
}

async function startBridge(
  choice: BusChoice,
  web: string,
  waitMs: number,
  { service, page, dialogue }: Surroundings & { readonly service: object },
): Promise<void> {
  const bus = parseLiveBus(choice.text);
  const canInterface = bus.kind === 'socketcan' ? bus.name : null;
  await service.start(canInterface);
  dialogue.say('The service is started, and will start at each boot.');
  if (choice.needsReboot)
    return dialogue.say(
      'Now run "sudo reboot", and then "sudo gnss2n2k setup" again, to see a position and the link.',
    );

  const runsOn = 'The service runs on, and sends as soon as it can. To check again, run: sudo gnss2n2k setup';
  if (canInterface !== null && readInterfaceState(canInterface).kind === 'absent')
    throw new UserError(`${faultText(interfaceFault(canInterface, 'absent'))}\n${runsOn}`);
  const watched = { bus, status: () => page.status(web), hasFailed: () => service.hasFailed };
  const isOnBus = waitMs === 0 || (await awaitPosition(watched, waitMs, dialogue));
  await page.showLink(web);
  if (!isOnBus) throw new UserError(runsOn);
}
