import { addressClaimPgn, productInformationPgn } from '../../../pgn/index.js';
import { HIGHEST_ADDRESS, type N2kMessage } from '../../n2k/frame.js';
import { decodeName, decodeProduct, type NodeName, type ProductInformation } from '../../n2k/identity.js';
import { loadMakerNames } from '../../service/maker-names.js';

const MAX_DEVICES_PER_ADDRESS = 4;

/** A device that told who it is. Null is what it did not tell. */
export interface DeviceSummary {
  readonly src: number;
  readonly manufacturerCode: number | null;
  /** Null also for a code that is not in canboat's list. */
  readonly maker: string | null;
  readonly model: string | null;
  readonly softwareVersion: string | null;
  readonly serialCode: string | null;
}

interface Identity {
  name: NodeName | null;
  product: ProductInformation | null;
}

const isSameDevice = (one: NodeName | null, other: NodeName): boolean =>
  one?.manufacturerCode === other.manufacturerCode &&
  one.uniqueNumber === other.uniqueNumber &&
  one.deviceFunction === other.deviceFunction;

/** Every device that held each address. Unlike a live table it forgets none, since findings name them at the end. */
export class DeviceRegister {
  /** The present holder comes last. */
  private readonly holders = new Map<number, Identity[]>();

  observe({ pgn, src, data }: N2kMessage): void {
    if (src > HIGHEST_ADDRESS) return;
    if (pgn === addressClaimPgn.pgn) this.observeClaim(src, decodeName(data));
    if (pgn !== productInformationPgn.pgn) return;
    if (!this.holders.has(src)) this.holders.set(src, [{ name: null, product: null }]);
    this.holders.get(src)!.at(-1)!.product = decodeProduct(data);
  }

  /** The list of makers is slow to load, so a log without claims does without it. */
  async summaries(): Promise<DeviceSummary[]> {
    const all = [...this.holders].flatMap(([src, holders]) => holders.map((holder) => ({ src, ...holder })));
    const makers = all.some(({ name }) => name !== null) ? await loadMakerNames() : {};
    return all
      .sort((one, other) => one.src - other.src)
      .map(({ src, name, product }) => ({
        src,
        manufacturerCode: name?.manufacturerCode ?? null,
        maker: name && (makers[name.manufacturerCode] ?? null),
        model: product?.modelId.replace(/ +/g, ' ') || null,
        softwareVersion: product?.softwareVersion || null,
        serialCode: product?.serialCode || null,
      }));
  }

  private observeClaim(src: number, name: NodeName | null): void {
    if (name === null) return;
    const here = this.holders.get(src) ?? [];
    const isIt = (known: Identity): boolean => isSameDevice(known.name, name);
    const device = here.find((known) => known.name === null || isIt(known)) ??
      [...this.holders.values()].flat().find(isIt) ?? { name, product: null };
    device.name = name;
    this.holders.set(
      src,
      [...here.filter((known) => known !== device), device].slice(-MAX_DEVICES_PER_ADDRESS),
    );
  }
}

/** Such as `35 Furuno SCX-20`, or only the address of a device that did not tell. */
export function sourceText(src: number, devices: readonly DeviceSummary[]): string {
  const names = devices
    .filter((device) => device.src === src)
    .map(({ maker, model }) =>
      maker !== null && model?.startsWith(maker) ? model : `${maker ?? ''} ${model ?? ''}`.trim(),
    );
  return names.some(Boolean)
    ? `${src} ${[...new Set(names)].map((name) => name || 'another').join(' or ')}`
    : String(src);
}
