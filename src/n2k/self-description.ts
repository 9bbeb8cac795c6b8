import {
  addressClaimPgn,
  characterCount,
  commandedAddressPgn,
  configurationInformationPgn,
  encode,
  isoAcknowledgePgn,
  isoRequestPgn,
  isValue,
  type PgnDefinition,
  PgnListKind,
  pgnListPgn,
  productInformationPgn,
} from '../../pgn/index.js';
import type { AddressClaim } from './address-claim.js';
import { GROUP_FUNCTION_PGN, type Pair, ParameterError } from './group-function.js';
import {
  type ConfigurationInformation,
  encodeConfiguration,
  encodeProduct,
  type NodeName,
  type ProductInformation,
} from './identity.js';
import { type PgnService, writeAtOnce } from './pgn-service.js';
import { TRANSPORT_CONTROL_PGN, TRANSPORT_DATA_PGN } from './transport.js';

// The services by which a node says what it is: its NAME, product, installation texts and PGN lists.

export interface SelfDescription {
  product: ProductInformation;
  configuration: ConfigurationInformation;
  transmitPgns(): number[];
  receivePgns(): number[];
}

const BOTH_WAYS = [
  isoAcknowledgePgn.pgn,
  isoRequestPgn.pgn,
  TRANSPORT_DATA_PGN,
  TRANSPORT_CONTROL_PGN,
  addressClaimPgn.pgn,
  GROUP_FUNCTION_PGN,
];
/** What every node acts on, whatever its owner listens for. */
export const MANAGEMENT_PGNS: readonly number[] = [...BOTH_WAYS, commandedAddressPgn.pgn];

const INSTANCE_FIELDS: Partial<Record<string, (name: NodeName, value: number) => NodeName>> = {
  deviceInstanceLower: (name, value) => ({ ...name, deviceInstance: (name.deviceInstance & ~7) | value }),
  deviceInstanceUpper: (name, value) => ({
    ...name,
    deviceInstance: (name.deviceInstance & 7) | (value << 3),
  }),
  systemInstance: (name, value) => ({ ...name, systemInstance: value }),
};

const TEXT_FIELDS: Partial<Record<string, 'installation1' | 'installation2'>> = {
  installationDescription1: 'installation1',
  installationDescription2: 'installation2',
};

function readOnly(definition: PgnDefinition, payloads: () => Uint8Array[]): PgnService {
  return { definition, read: (nowMs, done) => done(payloads(), nowMs) };
}

function pgnList(kind: number, ...lists: (readonly number[])[]): Uint8Array {
  const pgns = [...new Set(lists.flat())].sort((one, other) => one - other).map((pgn) => ({ pgn }));
  return encode(pgnListPgn, { kind, pgns });
}

function checkInstance({ field, value }: Pair): number {
  if (INSTANCE_FIELDS[field.name] === undefined) return ParameterError.unsupported;
  return typeof value === 'number' && isValue(value) ? ParameterError.none : ParameterError.outOfRange;
}

export function checkInstallationText({ field, bytes }: Pair): number {
  if (field.kind !== 'variableText' || TEXT_FIELDS[field.name] === undefined)
    return ParameterError.unsupported;
  return characterCount(bytes) <= field.maxBytes ? ParameterError.none : ParameterError.outOfRange;
}

export function descriptionServices(
  self: SelfDescription,
  claim: AddressClaim,
  onTexts: (changes: Partial<ConfigurationInformation>, nowMs: number) => void,
): PgnService[] {
  return [
    {
      ...readOnly(addressClaimPgn, () => [claim.nameBytes]),
      sendNow: (nowMs) => claim.repeat(nowMs),
      write: writeAtOnce(checkInstance, (pairs, nowMs) => {
        const apply = (name: NodeName, { field, value }: Pair): NodeName =>
          INSTANCE_FIELDS[field.name]!(name, Number(value));
        claim.rename(pairs.reduce(apply, claim.name), nowMs);
      }),
    },
    readOnly(pgnListPgn, () => [
      pgnList(PgnListKind.transmit, BOTH_WAYS, self.transmitPgns()),
      pgnList(PgnListKind.receive, MANAGEMENT_PGNS, self.receivePgns()),
    ]),
    readOnly(productInformationPgn, () => [encodeProduct(self.product)]),
    {
      ...readOnly(configurationInformationPgn, () => [encodeConfiguration(self.configuration)]),
      write: writeAtOnce(checkInstallationText, (pairs, nowMs) => {
        onTexts(
          Object.fromEntries(
            pairs.map(({ field, value }) => [TEXT_FIELDS[field.name]!, String(value ?? '')]),
          ),
          nowMs,
        );
      }),
    },
  ];
}
