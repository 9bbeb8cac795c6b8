import { constants, existsSync } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import { errorText, UsageError, UserError } from '../../support/errors.js';
import { replaceFile } from './replace-file.js';

export interface Hat {
  readonly title: string;
  readonly overlay: string;
  readonly crystalMhz: number;
  readonly interruptPin: number;
}

const MCP2515 = 'mcp2515-can0';

export const HATS: ReadonlyMap<string, Hat> = new Map([
  ['pican', { title: 'PiCAN-M, PiCAN2', overlay: MCP2515, crystalMhz: 16, interruptPin: 25 }],
  [
    'waveshare-rs485',
    { title: 'Waveshare RS485 CAN HAT', overlay: MCP2515, crystalMhz: 12, interruptPin: 25 },
  ],
  ['waveshare-2ch', { title: 'Waveshare 2-CH CAN HAT', overlay: MCP2515, crystalMhz: 16, interruptPin: 23 }],
  ['macarthur', { title: 'MacArthur HAT', overlay: 'mcp251xfd,spi0-1', crystalMhz: 20, interruptPin: 25 }],
]);

export function parseCrystalMhz(text: string): number {
  const mhz = Number(text.replace(',', '.').replace(/\s*(M|MHz)$/i, ''));
  if (!(mhz >= 4 && mhz <= 40)) throw new UsageError("Give the crystal's frequency in MHz, from 4 to 40.");
  return mhz;
}

/** Reads `NAME[@MHZ]`. */
export function parseHat(text: string): Hat {
  const [name = '', mhz] = text.toLowerCase().split('@');
  const hat = HATS.get(name);
  if (hat === undefined)
    throw new UsageError(`"${text}" is not a known hat. Give one of ${[...HATS.keys()].join(', ')}.`);
  return mhz === undefined ? hat : { ...hat, crystalMhz: parseCrystalMhz(mhz) };
}

/** `[all]` ends a section that holds for one model of Pi only. */
export function bootLines({ overlay, crystalMhz, interruptPin }: Hat): string[] {
  const oscillatorHz = Math.round(crystalMhz * 1e6);
  return [
    '[all]',
    'dtparam=spi=on',
    `dtoverlay=${overlay},oscillator=${oscillatorHz},interrupt=${interruptPin}`,
  ];
}

/** The line that turns a CAN hat on already, if there is one. */
export async function findHatLine(bootFile: string): Promise<string | null> {
  return /^[ \t]*(dtoverlay=(?:mcp251|seeed-can).*)/m.exec(await readFile(bootFile, 'utf8'))?.[1] ?? null;
}

/** Gives the path of the copy that it keeps. */
export async function addHat(bootFile: string, hat: Hat): Promise<string> {
  let copy = `${bootFile}.before-gnss2n2k`;
  for (let number = 2; existsSync(copy); number++) copy = `${bootFile}.before-gnss2n2k-${number}`;
  await copyFile(bootFile, copy, constants.COPYFILE_EXCL).catch((error: unknown) => {
    throw new UserError(`Cannot keep a copy of ${bootFile} (${errorText(error)}), so it is left as it was.`);
  });
  const addition = ['', `# ${hat.title}, added by gnss2n2k setup`, ...bootLines(hat), ''].join('\n');
  await replaceFile(bootFile, Buffer.concat([await readFile(bootFile), Buffer.from(addition)]));
  return copy;
}
