import {
  addressClaimPgn,
  configurationInformationPgn,
  decode,
  encode,
  isValue,
  productInformationPgn,
} from '../../pgn/index.js';
import { FRAME_BYTES } from './frame.js';

/** The fields of the 64-bit NAME by which displays remember a node. */
export interface NodeName {
  readonly uniqueNumber: number;
  readonly manufacturerCode: number;
  readonly deviceInstance: number;
  readonly deviceFunction: number;
  readonly deviceClass: number;
  readonly systemInstance: number;
  readonly industryGroup: number;
}

export interface NodeIdentity {
  readonly address: number;
  readonly name: NodeName;
}

export interface ProductInformation {
  readonly productCode: number | null;
  readonly modelId: string;
  readonly softwareVersion: string;
  readonly modelVersion: string;
  readonly serialCode: string;
  /** In units of 50 mA drawn from the bus. */
  readonly loadEquivalency: number | null;
}

export interface ConfigurationInformation {
  readonly installation1: string;
  readonly installation2: string;
  readonly manufacturer: string;
}

const DATABASE_VERSION = 2.1;

export function encodeName(name: NodeName): Uint8Array {
  return encode(addressClaimPgn, {
    ...name,
    deviceInstanceLower: name.deviceInstance & 7,
    deviceInstanceUpper: name.deviceInstance >> 3,
    arbitraryAddressCapable: 1,
  });
}

export function decodeName(data: Uint8Array): NodeName | null {
  if (data.length < FRAME_BYTES) return null;
  const fields = decode(addressClaimPgn, data);
  return {
    uniqueNumber: fields.uniqueNumber!,
    manufacturerCode: fields.manufacturerCode!,
    deviceInstance: fields.deviceInstanceLower! | (fields.deviceInstanceUpper! << 3),
    deviceFunction: fields.deviceFunction!,
    deviceClass: fields.deviceClass!,
    systemInstance: fields.systemInstance!,
    industryGroup: fields.industryGroup!,
  };
}

/** Negative when the first NAME is the lower number, and so wins an address. */
export function compareNames(one: Uint8Array, other: Uint8Array): number {
  for (let index = FRAME_BYTES - 1; index >= 0; index--) {
    if (one[index] !== other[index]) return one[index]! - other[index]!;
  }
  return 0;
}

export function encodeProduct(product: ProductInformation): Uint8Array {
  return encode(productInformationPgn, {
    ...product,
    databaseVersion: DATABASE_VERSION,
    certificationLevel: null,
  });
}

export function decodeProduct(data: Uint8Array): ProductInformation {
  const fields = decode(productInformationPgn, data);
  return {
    productCode: isValue(fields.productCode) ? fields.productCode : null,
    modelId: fields.modelId ?? '',
    softwareVersion: fields.softwareVersion ?? '',
    modelVersion: fields.modelVersion ?? '',
    serialCode: fields.serialCode ?? '',
    loadEquivalency: isValue(fields.loadEquivalency) ? fields.loadEquivalency : null,
  };
}

export function encodeConfiguration(configuration: ConfigurationInformation): Uint8Array {
  return encode(configurationInformationPgn, {
    installationDescription1: configuration.installation1,
    installationDescription2: configuration.installation2,
    manufacturerInformation: configuration.manufacturer,
  });
}

export function decodeConfiguration(data: Uint8Array): ConfigurationInformation {
  const fields = decode(configurationInformationPgn, data);
  return {
    installation1: fields.installationDescription1 ?? '',
    installation2: fields.installationDescription2 ?? '',
    manufacturer: fields.manufacturerInformation ?? '',
  };
}
