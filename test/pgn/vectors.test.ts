import { expect, it } from 'vitest';
import * as n2k from '../../pgn/index.js';
import { fromHex, toHex } from '../support/bytes.js';

// Payloads that real devices sent, as published by the canboat and csvizmo projects.
it.each([
  {
    definition: n2k.gnssPositionPgn,
    hex: '37 2D4B 106DFF19 007A5B649D566107 B07CB2CA79DBC000 206EBF0200000000 10 FC 0C 4600 8200 34120000 FF',
    values: {
      sid: 55,
      dateDays: 19245,
      timeSeconds: 43617,
      latitudeDeg: 53.1801465,
      longitudeDeg: 5.428451166666667,
      altitudeM: 46.1,
      system: n2k.GnssSystem.gps,
      method: n2k.FixMethod.gnss,
      integrity: n2k.Integrity.notChecked,
      satellitesUsed: 12,
      hdop: 0.7,
      pdop: 1.3,
      geoidalSeparationM: 46.6,
      stations: null,
    },
  },
  {
    definition: n2k.positionDeltaPgn,
    hex: '49 14 2EFCFF 9DFFFF',
    values: {
      sid: 73,
      timeDeltaSeconds: 0.1,
      latitudeDeltaDeg: -978 / 360e6,
      longitudeDeltaDeg: -99 / 360e6,
    },
  },
  {
    definition: n2k.altitudeDeltaPgn,
    hex: '49 14 C4 A37E 000000',
    values: {
      sid: 73,
      timeDeltaSeconds: 0.1,
      method: n2k.FixMethod.rtkFixed,
      reference: n2k.DirectionReference.true,
      cogRad: 3.2419,
      altitudeDeltaM: 0,
    },
  },
  {
    definition: n2k.gnssControlPgn,
    hex: '6903 FF7F FF7F FF7F 0B FFFF FFFFFF7F FD',
    values: {
      elevationMaskRad: 0.0873,
      pdopMask: null,
      pdopSwitch: null,
      snrMaskDb: null,
      mode: n2k.GnssMode.auto,
      dgnssMode: n2k.DgnssMode.sbasIfAvailable,
      positionFilter: n2k.YesNo.no,
      maxCorrectionAgeSeconds: null,
      antennaAltitudeM: null,
      useAntennaAltitude: n2k.YesNo.yes,
    },
  },
])('reproduces a captured $definition.pgn byte for byte', ({ definition, hex, values }) => {
  expect(toHex(n2k.encode<n2k.PgnDefinition>(definition, values))).toBe(toHex(fromHex(hex)));
  expect(n2k.decode(definition, fromHex(hex))).toEqual({
    ...values,
    ...('stations' in values && { stations: [] }),
  });
});
