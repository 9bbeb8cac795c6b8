import { type Configuration, OTHER_PORT, THIS_PORT } from './configuration.js';
import type { Aid } from './corrections.js';
import { fixed, padded } from './fields.js';
import { ownSource } from './instrument.js';
import { MODELS } from './models.js';
import type { SimulationOptions } from './options.js';

/** The lines that answer a query. */
type Report = (
  config: Configuration,
  options: SimulationOptions,
  args: readonly string[],
  aid?: Aid | null,
) => string[];

const SUBSCRIPTION_BITS = { '20Hz': 0x1, RTK: 0x4, MULTI_GNSS: 0x40, HEADING: 0x100, '50Hz': 0x8000 };
/** The downgrade bits of `$JK,SHOW`, by the rate that they leave. */
const DOWNGRADE_BITS: Record<number, number> = { 1: 1, 5: 2 };

function subscription({ maxRateHz, hasHeading, hasRtk, model }: SimulationOptions): {
  names: string[];
  code: number;
} {
  const held = {
    '20Hz': maxRateHz >= 20,
    RTK: hasRtk,
    MULTI_GNSS: !MODELS[model].isOld,
    HEADING: hasHeading,
    '50Hz': maxRateHz >= 50,
  };
  const entries = Object.entries(SUBSCRIPTION_BITS).filter(([name]) => held[name as keyof typeof held]);
  return { names: entries.map(([name]) => name), code: entries.reduce((code, [, bit]) => code | bit, 0) };
}

const hex = (value: number): string => value.toString(16).toUpperCase();
/** The year of the expiry date carries the subscription code. */
const dateCode = (options: SimulationOptions): string => `01/01/${3000 + subscription(options).code}`;

function portSuffix(port: string): string {
  return port === THIS_PORT ? '' : port === OTHER_PORT ? ',OTHER' : `,${port}`;
}

function outputLines(config: Configuration, { model }: SimulationOptions, port: string): string[] {
  return [...config.port(port).outputs].map(([message, rateHz]) => {
    const ownName = MODELS[model].ownNames[message]?.[0] ?? message;
    const name = message.startsWith('Bin') ? `BIN,${message.slice(3)}` : `ASC,${ownName}`;
    return `$>JSHOW,${name},${fixed(rateHz, 2)}${portSuffix(port)}`;
  });
}

/** `,NAME,RATE` for each output of a port whose name starts with the prefix. */
function outputList(
  config: Configuration,
  port: string | undefined,
  prefix: string,
  rename: (rest: string) => string,
): string {
  return [...config.port(port).outputs]
    .filter(([message]) => message.startsWith(prefix))
    .map(([message, rateHz]) => `,${rename(message.slice(prefix.length))},${fixed(rateHz, 2)}`)
    .join('');
}

function airMode(config: Configuration): string {
  return config.text('JAIR') === 'AUTO' ? 'AUTO,NORM' : `MAN,${config.text('JAIR')}`;
}

function smoothing(config: Configuration): string {
  const seconds = config.text('JSMOOTH') === 'SHORT' ? 300 : config.number('JSMOOTH') || 900;
  return `${seconds < 900 ? 'SHORT' : 'LONG'}${seconds}`;
}

function modes(config: Configuration): string {
  const switchedOn = [...config.settings.keys()].filter(
    (key) => key.startsWith('JMODE,') && config.isOn(key),
  );
  return switchedOn.map((key) => key.slice('JMODE'.length)).join('');
}

function altitudeAiding(config: Configuration): string {
  const [mode = '', value, ...rest] = config.settings.get('JALT') ?? [];
  return mode === 'NEVER' ? mode : [mode, fixed(Number(value), 1), ...rest].join(',');
}

/** e-Dif is chosen as X, and reported as AUTO. */
const reportedSource = (config: Configuration): string =>
  config.text('JDIFF') === 'X' ? 'AUTO' : config.text('JDIFF');

const kindInUse = (config: Configuration, options: SimulationOptions, aid?: Aid | null): string =>
  aid?.kind ?? ownSource(config, options)?.kind ?? 'NONE';

const startPosition = (options: SimulationOptions): string =>
  `${fixed(options.latitudeDeg, 1)},${fixed(options.longitudeDeg, 1)}`;

const show: Report = (config, options) => [
  ...[...config.ports].flatMap(([port, { baud }]) => [
    `$>JSHOW,BAUD,${baud}${portSuffix(port)}`,
    ...outputLines(config, options, port),
  ]),
  ...[
    `DIFF,${reportedSource(config)}`,
    `ALT,${altitudeAiding(config)}`,
    `LIMIT,${fixed(config.number('JLIMIT'), 1)}`,
    `MASK,${config.text('JMASK')}`,
    `POS,${startPosition(options)}`,
    `AIR,${airMode(config)}`,
    `SMOOTH,${smoothing(config)}`,
    'FREQ,1575.4200,250',
    `AGE,${config.text('JAGE')}`,
    ...(MODELS[options.model].isOld ? [] : [`THISPORT,${THIS_PORT}`, `MODES${modes(config)}`]),
  ].map((line) => `$>JSHOW,${line}`),
];

const showNavigation: Report = (config) => {
  const aiding = `${config.text('JALT').charAt(0)},${fixed(config.number('JALT', 1), 1)}`;
  const limits = `${fixed(config.number('JLIMIT'), 1)},${config.text('JMASK')}`;
  const air = airMode(config).replace(/^(.)\w+/, '$1');
  return [`$>JSHOW,CONF,${aiding},${limits},${air},${config.text('JAGE')},${config.text('JDIFF').charAt(0)}`];
};

/** In the layout of the manual's example, which differs from its table. */
const summary: Report = (config) => {
  const value = (key: string): string => fixed(config.number(key), 2);
  const flag = (key: string, bit: number): number => (config.isOn(`JATT,${key}`) ? bit : 0);
  const taus = `H=${value('JATT,HTAU')},HR=${value('JATT,HRTAU')},COG=${value('JTAU,COG')},SPD=${value('JTAU,SPEED')}`;
  const biases = `H=${value('JATT,HBIAS')},P=${value('JATT,PBIAS')}`;
  const flags =
    hex(flag('GYROAID', 2) + flag('NEGTILT', 1)) +
    hex(flag('ROLL', 8) + flag('TILTAID', 2) + flag('LEVEL', 1));
  return [`$>JATT,SUMMARY,TAU:${taus},BIAS:${biases},FLAG_HEX:GN-RMTL=${flags}`];
};

/** The queries whose answer is more than the name of a setting and its value. */
export const REPORTS: Partial<Record<string, Report>> = {
  JI: (_, options) => [
    `$>JI,${options.serialNumber},20,1,15012026,01/01/1900,${dateCode(options)},${MODELS[options.model].firmware},0`,
  ],
  JT: (_, { hasHeading, model }) => [`$>JT,${hasHeading ? MODELS[model].engine : MODELS.crescent.engine}`],
  JK: (_, options) => {
    const downgrade = options.maxRateHz < 10 ? `,${options.maxRateHz}` : '';
    return [`$>JK,${dateCode(options)},${hex(subscription(options).code)}${downgrade}`];
  },
  'JK,SHOW': (_, options) => {
    const { names, code } = subscription(options);
    return [
      `$>JK,SHOW,${hex(code)},0,01/01/3000,${DOWNGRADE_BITS[options.maxRateHz] ?? 0},OPT=,${names.join(',')}`,
    ];
  },
  JAPP: () => ['$>JAPP,MFA,MFA,1,2'],
  JSYSVER: () => ['$>SYSVER,170'],
  JSHOW: show,
  'JSHOW,CONF': showNavigation,
  'JSHOW,THISPORT': () => [`$>JSHOW,THISPORT,${THIS_PORT}`],
  'JSHOW,ASC': (config, options, [port = THIS_PORT]) =>
    outputLines(config, options, port).filter((line) => line.includes(',ASC,')),
  'JSHOW,GP': (config, _, [port]) => [`$>JSHOW,GP${outputList(config, port, 'GP', (rest) => rest)}`],
  'JSHOW,BIN': (config) => [
    `$>JSHOW,BIN${outputList(config, THIS_PORT, 'Bin', (id) => `B${padded(Number(id), 2)}`)}`,
  ],
  JBAUD: (config, _, [port]) => [`$>JBAUD,${config.port(port).baud}${port ? `,${port}` : ''}`],
  JAIR: (config) => [`$>JAIR,${airMode(config)}`],
  JLIMIT: (config) => [`$>JLIM,RESID,${fixed(config.number('JLIMIT'), 2)}`],
  JSMOOTH: (config) => [`$>JSMOOTH,${smoothing(config)}`],
  JMODE: (config) => [`$>JMODES${modes(config)}`],
  JPOS: (_, options) => [`$>JPOS,${startPosition(options)}`],
  JRAIM: (config) => [
    `$>JRAIM,${[2, 4, 4].map((decimals, index) => fixed(config.number('JRAIM', index), decimals)).join(',')}`,
  ],
  'JDIFFX,SOURCE': (config) => [`$>JDIFFX,SOURCE,${config.text('JDIFF')}`],
  JDIFF: (config, options, _, aid) => {
    const kind = MODELS[options.model].isOld ? '' : `,${kindInUse(config, options, aid)}`;
    return [`$>JDIFF,${reportedSource(config)}${kind}`];
  },
  'JDIFFX,TYPE': (config, options, _, aid) => [`$>JDIFFX,TYPE,${kindInUse(config, options, aid)}`],
  'JQUERY,GUIDE': () => ['$>JQUERY,GUIDE,YES'],
  'JQUERY,TEMPERATURE': () => ['$>JQUERY,TEMPERATURE,38.50'],
  'JATT,SUMMARY': summary,
  'JATT,CSEP': (_, { antennaSeparationM }) => [`$>JATT,${fixed(antennaSeparationM, 3)},CSEP`],
  'JATT,TILTAID': (config) => [`$>JATT,TILTAID,${config.isOn('JATT,TILTAID') ? 'ON' : 'OFF'}`],
};
