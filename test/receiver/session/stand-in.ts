import { sentence } from '../../support/bytes.js';
import { clockText, gga, NOON, PLACE, rmc, vtg, zda } from '../../support/sentences.js';

/** In a script, the moment at which the command takes effect. Without it, a scripted command has none. */
export const OBEYS = Symbol('obeys');

/** Reply lines by command; a number is a pause in milliseconds. */
export type Script = Record<string, (string | number | typeof OBEYS)[]>;

/** What a receiver has saved. */
export interface Unit {
  /** Rates in Hz, by the name in `$JASC`, or as `Bin95`. */
  readonly outputs?: Record<string, number>;
  /** Arguments by command name, such as `JATT,HBIAS`. */
  readonly settings?: Record<string, string>;
  readonly baud?: number;
  readonly port?: string;
  /** What `$JSHOW` says of the other ports. */
  readonly otherPorts?: string[];
}

const SETTINGS = {
  JMASK: '7',
  JAGE: '900',
  JDIFF: 'WAAS',
  JALT: 'NEVER',
  JRAIM: '10.00,5.0000,1.0000',
  'JMODE,NULLNMEA': 'YES',
  'JATT,HBIAS': '-1.50',
  'JATT,PBIAS': '0.75',
  'JATT,NEGTILT': 'NO',
  'JATT,MSEP': '0.500',
};

const FIXED_REPLIES: Partial<Record<string, string>> = {
  JI: '$>JI,20771234,20,1,11022020,01/01/1900,01/01/3001,6.0Ab03,0',
  JT: '$>JT,SX2a,MX31rev=28',
  'JK,SHOW': '$>JK,SHOW,1,0,01/01/3000,0,OPT=,20Hz',
  'JATT,CSEP': '$>JATT,0.498,CSEP',
};

/** By the last three letters of the output's name. */
const SENTENCES: Partial<Record<string, (seconds: number) => string>> = {
  HDT: () => 'GPHDT,81.20,T',
  ROT: () => 'GPROT,1.5,A',
  HPR: (seconds) => `PSAT,HPR,${clockText(seconds)},81.20,1.00,-2.00,N`,
  GGA: (seconds) => gga(seconds),
  GNS: (seconds) => `GPGNS,${clockText(seconds)},${PLACE},A,09,0.9,12.5,40.0,,`,
  RMC: (seconds) => rmc(seconds),
  VTG: () => vtg(),
  ZDA: (seconds) => zda(seconds),
  GSA: () => 'GPGSA,A,3,01,02,03,04,,,,,,,,,1.5,0.8,1.2',
  GSV: () => 'GPGSV,1,1,04,01,45,100,40,02,45,190,40,03,45,280,40,04,80,010,40',
  GST: (seconds) => `GPGST,${clockText(seconds)},0.5,0.4,0.3,10.0,0.3,0.3,0.6`,
};

const EPOCH_MS = 50;
const REPLY_MS = 20;
const SAVE_MS = 5000;

/** A small compass, written from the manual and independent of the simulator. What it does not know gets a bare `$>`. */
export class StandIn {
  /** Hears no commands. */
  mute = false;
  /** Sends no data. */
  silent = false;
  settings: Record<string, string>;
  outputs: Record<string, number>;
  private saved: Pick<StandIn, 'settings' | 'outputs'>;
  private readonly commands: string[] = [];
  private work = { command: '', items: [] as Script[string], dueMs: Infinity };
  private epochMs = 0;

  constructor(
    readonly script: Script,
    private readonly unit: Unit,
    private readonly send: (text: string) => void,
  ) {
    this.settings = { ...SETTINGS, ...unit.settings };
    this.outputs = { ...(unit.outputs ?? { GPHDT: 10 }) };
    this.saved = this.copy(this);
  }

  write(bytes: Uint8Array, nowMs: number): void {
    if (this.mute) return;
    this.commands.push(Buffer.from(bytes).toString().trim());
    if (this.work.dueMs === Infinity) this.work.dueMs = nowMs + REPLY_MS;
  }

  /** Loses what was not saved, and announces itself at once. */
  restart(): void {
    Object.assign(this, this.copy(this.saved));
    this.send('$>STARTED,MFA,Ver=6.0Ab03\r\n');
  }

  nextDueMs(): number {
    return Math.min(this.epochMs, this.work.dueMs);
  }

  advance(nowMs: number): void {
    if (nowMs < this.epochMs) return this.answer(nowMs);
    for (const [name, hz] of Object.entries(this.outputs)) {
      const isDue = !this.silent && this.epochMs % Math.round(1000 / hz) === 0;
      const body = isDue && SENTENCES[name.slice(-3)]?.(NOON + this.epochMs / 1000);
      if (body) this.send(sentence(body));
    }
    this.epochMs += EPOCH_MS;
  }

  /** A receiver works through its commands in order. */
  private answer(nowMs: number): void {
    const { work } = this;
    if (work.items.length === 0) {
      work.command = this.commands.shift()!;
      work.items = [...(this.script[work.command] ?? this.obey(work.command))];
    }
    for (let item = work.items.shift(); item !== undefined; item = work.items.shift()) {
      if (typeof item === 'number') {
        // The empty line keeps the command in hand when a pause is its last item.
        work.items.unshift('');
        work.dueMs = nowMs + item;
        return;
      }
      if (item === OBEYS) this.obey(work.command);
      else if (item !== '') this.send(`${item}\r\n`);
    }
    work.dueMs = this.commands.length > 0 ? nowMs + REPLY_MS : Infinity;
  }

  private obey(command: string): Script[string] {
    const text = command.slice(1);
    const report = this.report(text);
    if (report !== null) return report;
    const [, kind, output, hz] = /^J(ASC|BIN),(.+),([\d.]+)$/.exec(text) ?? [];
    if (output !== undefined) {
      const name = kind === 'BIN' ? `Bin${output}` : output;
      if (Number(hz) > 0) this.outputs[name] = Number(hz);
      else delete this.outputs[name];
    } else if (text === 'JSAVE') {
      this.saved = this.copy(this);
      return ['$> SAVING CONFIGURATION. PLEASE WAIT...', SAVE_MS, '$> Save Complete'];
    }
    const name = Object.keys(this.settings).find((each) => text.startsWith(`${each},`));
    if (name !== undefined) {
      this.settings[name] = text.slice(name.length + 1).replace(/,SAVE$/, '');
      if (text.endsWith(',SAVE')) this.saved.settings[name] = this.settings[name];
    }
    return ['$>'];
  }

  private report(question: string): string[] | null {
    const { JMASK, JAGE, JDIFF, JALT, 'JATT,HBIAS': heading, 'JATT,PBIAS': pitch } = this.settings;
    const { baud = 19200, port = 'PORTI', otherPorts = [] } = this.unit;
    const [aiding, aidingValue = '0.0'] = JALT.split(',');
    switch (question) {
      case 'JSHOW':
        return [
          `BAUD,${baud}`,
          ...Object.entries(this.outputs).map(([name, hz]) =>
            name.startsWith('Bin') ? `BIN,${name.slice(3)},${hz}` : `ASC,${name},${hz.toFixed(2)}`,
          ),
          ...otherPorts,
          `DIFF,${JDIFF}`,
          `ALT,${JALT}`,
          `MASK,${JMASK}`,
          `AGE,${JAGE}`,
          `THISPORT,${port}`,
        ].map((line) => `$>JSHOW,${line}`);
      case 'JSHOW,CONF':
        return [`$>JSHOW,CONF,${aiding[0]},${aidingValue},10.0,${JMASK},M,LOW,${JAGE},A`];
      case 'JATT,SUMMARY':
        return [
          `$>JATT,SUMMARY,TAU:H=0.40,HR=2.00,COG=0.00,SPD=0.00,BIAS:H=${heading},P=${pitch}, FLAG_HEX:GN-RMTL=2A`,
        ];
      default: {
        const value = this.settings[question];
        const line = FIXED_REPLIES[question] ?? (value && `$>${question},${value}`);
        return line ? [line] : null;
      }
    }
  }

  private copy({ settings, outputs }: StandIn['saved']): StandIn['saved'] {
    return { settings: { ...settings }, outputs: { ...outputs } };
  }
}
