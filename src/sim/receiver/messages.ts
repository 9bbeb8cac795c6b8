import { hdg, hdm, hdt, hev, hpr, intlt, pashr, rot, ths, tss1 } from './attitude-sentences.js';
import { bin1, bin2, bin3, bin99 } from './blocks.js';
import type { Epoch } from './instrument.js';
import type { OutputBuffer } from './output-buffer.js';
import { fvi, gbs, gga, gll, gns, gst, rmc, vtg, zda } from './position-sentences.js';
import { grs, gsa, gsv, rre } from './satellite-sentences.js';

export type WriteMessage = (epoch: Epoch, out: OutputBuffer) => void;

function one(body: (epoch: Epoch) => string): WriteMessage {
  return (epoch, out) => out.sentence(body(epoch));
}

function repeatable(body: (epoch: Epoch) => string): WriteMessage {
  return one((epoch) => body(epoch.repeated ?? epoch));
}

function several(bodies: (epoch: Epoch) => string[]): WriteMessage {
  return (epoch, out) => bodies(epoch).forEach((body) => out.sentence(body));
}

function block(id: number, writeData: WriteMessage): WriteMessage {
  return (epoch, out) => out.block(id, () => writeData(epoch, out));
}

const HEADING_MESSAGES: Record<string, WriteMessage> = {
  GPHDT: one(hdt),
  GPTHS: one(ths),
  GPHDG: one(hdg),
  GPHDM: one(hdm),
  GPROT: one(rot),
  GPHPR: one(hpr),
  GPHEV: one(hev),
  PASHR: one(pashr),
  INTLT: one(intlt),
  PTSS1: (epoch, out) => {
    const line = tss1(epoch);
    if (line !== null) out.line(line);
  },
};

/** All that can be turned on, in the order in which it goes out within an epoch. */
export const MESSAGES: ReadonlyMap<string, WriteMessage> = new Map(
  Object.entries({
    GPDTM: one(() => 'GPDTM,W84,,0.0,N,0.0,E,0.0,W84'),
    GPGGA: repeatable((epoch) => gga(epoch, 'GP')),
    GNGGA: repeatable((epoch) => gga(epoch, 'GN')),
    GPGNS: repeatable((epoch) => gns(epoch, 'GP')),
    GNGNS: repeatable((epoch) => gns(epoch, 'GN')),
    GPGLL: repeatable((epoch) => gll(epoch, 'GP')),
    GNGLL: repeatable((epoch) => gll(epoch, 'GN')),
    GPRMC: repeatable(rmc),
    GPVTG: repeatable(vtg),
    GPZDA: one(zda),
    'PSAT,FVI': one(fvi),
    ...HEADING_MESSAGES,
    GPGSA: one((epoch) => gsa(epoch, 'GP', 'GPS')),
    GLGSA: one((epoch) => gsa(epoch, 'GL', 'GLONASS')),
    GNGSA: several((epoch) => epoch.tuning.systems.map((system) => gsa(epoch, 'GN', system))),
    GPGSV: several((epoch) => gsv(epoch, 'GP', ['GPS', 'SBAS'])),
    GLGSV: several((epoch) => gsv(epoch, 'GL', ['GLONASS'])),
    GAGSV: several((epoch) => gsv(epoch, 'GA', ['Galileo'])),
    GBGSV: several((epoch) => gsv(epoch, 'GB', ['BeiDou'])),
    GQGSV: several((epoch) => gsv(epoch, 'GQ', [])),
    GPGST: one(gst),
    GPGRS: one(grs),
    GPRRE: one(rre),
    GPGBS: one(gbs),
    Bin1: block(1, bin1),
    Bin2: block(2, bin2),
    Bin3: block(3, bin3),
    Bin99: block(99, bin99),
  }),
);

/** The order on a real port. */
export const HEADING_FIRST: ReadonlyMap<string, WriteMessage> = new Map([['GPHDT', one(hdt)], ...MESSAGES]);

export function needsHeading(message: string): boolean {
  return Object.hasOwn(HEADING_MESSAGES, message);
}
