const FACTORY_SETTINGS: Record<string, string> = {
  JMASK: '5',
  JAGE: '2700',
  JDIFF: 'WAAS',
  JDIFFX: 'SBAS,RTCM2,EDIF,DFX,CMR,RTCM3,ROX',
  JALT: 'NEVER',
  JRAIM: '10,5,1',
  JAIR: 'AUTO',
  JLIMIT: '10',
  JSMOOTH: 'LONG',
  JNP: '5',
  GPMSK: ',A,,A',
  'JTAU,COG': '0',
  'JTAU,SPEED': '0',
  'JATT,HBIAS': '0',
  'JATT,PBIAS': '0',
  'JATT,HTAU': '0.5',
  'JATT,HRTAU': '2',
  'JATT,PTAU': '0.5',
  'JATT,MSEP': '0.5',
  'JATT,NMEAHE': '0',
  'JATT,GYROAID': 'YES',
  'JATT,TILTAID': 'YES',
  'JNMEA,GGAALLGNSS': 'NO',
  'JMODE,NULLNMEA': 'YES',
  'JMODE,SURETRACK': 'YES',
};

/** The simulation is connected to port A. */
export const THIS_PORT = 'PORTA';
export const OTHER_PORT = 'PORTB';

interface Port {
  baud: number;
  /** Rates in Hz of the messages that are on. */
  readonly outputs: Map<string, number>;
}

/** All that `$JSAVE` keeps. A new one has the factory settings. */
export class Configuration {
  /** The arguments that each setting was last given. */
  readonly settings = new Map<string, readonly string[]>(
    Object.entries(FACTORY_SETTINGS).map(([key, args]) => [key, args.split(',')]),
  );
  readonly ports = new Map<string, Port>();

  constructor(baud: number) {
    this.port(THIS_PORT).baud = baud;
    this.port(OTHER_PORT);
  }

  port(name = 'THIS'): Port {
    const key = name === 'THIS' ? THIS_PORT : name === 'OTHER' ? OTHER_PORT : name;
    const port = this.ports.get(key) ?? { baud: 19_200, outputs: new Map<string, number>() };
    this.ports.set(key, port);
    return port;
  }

  text(key: string, index = 0): string {
    return this.settings.get(key)?.[index] ?? '';
  }

  number(key: string, index = 0): number {
    return Number(this.text(key, index));
  }

  isOn(key: string): boolean {
    return this.text(key) === 'YES';
  }

  /** Keyed like `JMASK`, `PORTA baud` and `PORTA GPGGA`. */
  snapshot(): Map<string, string> {
    const all = new Map([...this.settings].map(([key, args]) => [key, args.join(',')]));
    for (const [port, { baud, outputs }] of this.ports) {
      all.set(`${port} baud`, String(baud));
      for (const [message, rateHz] of outputs) all.set(`${port} ${message}`, String(rateHz));
    }
    return all;
  }

  copy(): Configuration {
    const copy = new Configuration(this.port().baud);
    for (const [key, args] of this.settings) copy.settings.set(key, args);
    for (const [name, port] of this.ports) copy.ports.set(name, structuredClone(port));
    return copy;
  }
}
