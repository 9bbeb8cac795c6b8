import { isoAcknowledgePgn } from './59392-iso-acknowledge.js';
import { isoRequestPgn } from './59904-iso-request.js';
import { addressClaimPgn } from './60928-address-claim.js';
import { commandedAddressPgn } from './65240-commanded-address.js';
import { pgnListPgn } from './126464-pgn-list.js';
import { systemTimePgn } from './126992-system-time.js';
import { heartbeatPgn } from './126993-heartbeat.js';
import { productInformationPgn } from './126996-product-information.js';
import { configurationInformationPgn } from './126998-configuration-information.js';
import { headingPgn } from './127250-heading.js';
import { rateOfTurnPgn } from './127251-rate-of-turn.js';
import { heavePgn } from './127252-heave.js';
import { attitudePgn } from './127257-attitude.js';
import { magneticVariationPgn } from './127258-magnetic-variation.js';
import { positionRapidPgn } from './129025-position-rapid.js';
import { cogSogPgn } from './129026-cog-sog.js';
import { positionDeltaPgn } from './129027-position-delta.js';
import { altitudeDeltaPgn } from './129028-altitude-delta.js';
import { gnssPositionPgn } from './129029-gnss-position.js';
import { localTimePgn } from './129033-local-time.js';
import { datumPgn } from './129044-datum.js';
import { gnssControlPgn } from './129538-gnss-control.js';
import { gnssDopsPgn } from './129539-gnss-dops.js';
import { satellitesInViewPgn } from './129540-satellites-in-view.js';
import { noiseStatisticsPgn } from './129542-noise-statistics.js';
import { raimOutputPgn } from './129545-raim-output.js';
import { raimSettingsPgn } from './129546-raim-settings.js';
import { errorStatisticsPgn } from './129547-error-statistics.js';
import { correctionInterfacePgn } from './129550-correction-interface.js';
import { correctionSignalPgn } from './129551-correction-signal.js';
import type { PgnDefinition } from './definition.js';

/** Every definition, by rising number. */
export const PGNS: readonly PgnDefinition[] = [
  isoAcknowledgePgn,
  isoRequestPgn,
  addressClaimPgn,
  commandedAddressPgn,
  pgnListPgn,
  systemTimePgn,
  heartbeatPgn,
  productInformationPgn,
  configurationInformationPgn,
  headingPgn,
  rateOfTurnPgn,
  heavePgn,
  attitudePgn,
  magneticVariationPgn,
  positionRapidPgn,
  cogSogPgn,
  positionDeltaPgn,
  altitudeDeltaPgn,
  gnssPositionPgn,
  localTimePgn,
  datumPgn,
  gnssControlPgn,
  gnssDopsPgn,
  satellitesInViewPgn,
  noiseStatisticsPgn,
  raimOutputPgn,
  raimSettingsPgn,
  errorStatisticsPgn,
  correctionInterfacePgn,
  correctionSignalPgn,
];

const BY_NUMBER = new Map(PGNS.map((definition) => [definition.pgn, definition]));

export function findPgn(pgn: number): PgnDefinition | undefined {
  return BY_NUMBER.get(pgn);
}
