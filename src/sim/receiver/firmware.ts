import { UsageError } from '../../support/errors.js';
import { YES_NO } from '../../receiver/commands/argument.js';
import { COMMANDS } from '../../receiver/commands/catalogue.js';
import { checkedCommand, parseCommand, type ReceiverCommand } from '../../receiver/commands/parse.js';
import { obeyBeaconCommand } from './beacon.js';
import { Configuration } from './configuration.js';
import type { Aid } from './corrections.js';
import { fixed } from './fields.js';
import { MESSAGES, needsHeading } from './messages.js';
import { messageNamed, type Model, MODELS } from './models.js';
import type { SimulationOptions } from './options.js';
import type { OutputBuffer } from './output-buffer.js';
import { REPORTS } from './reports.js';

/** What a command leaves the receiver busy with. */
type Sequel = 'nothing' | 'save' | 'restart' | 'save and restart';

// The manual gives no answer to an unknown or a refused command; these resemble what real units send.
const UNKNOWN = '$> Unknown Command';
const failed = (name: string, reason: string): string => `$>${name},FAILED,${reason}`;

const PROMPT = '$>';
const SAVING = '$> Saving Configuration. Please Wait...';
const ONLY_ON_OR_OFF = ['GLGSV', 'GAGSV'];
const SETTING_FORMS = new Map(
  COMMANDS.map(({ name, forms }) => [name, forms.find((form) => form.effect === 'setting')]),
);

/** Commands that are two names for one setting share a key. */
const keyOf = (name: string): string => SETTING_FORMS.get(name)?.key ?? name;

/** Holds the running and the saved configuration, and obeys commands. */
export class Firmware {
  /** Turns down every command but queries. */
  refusing = false;
  config: Configuration;
  saved: Configuration;
  private readonly model: Model;

  constructor(
    private readonly options: SimulationOptions,
    private readonly out: OutputBuffer,
  ) {
    this.model = MODELS[options.model];
    this.config = this.factoryConfiguration(options.baud);
    for (const [message, rateHz] of Object.entries(options.outputs)) {
      if (!MESSAGES.has(message))
        throw new UsageError(
          `The simulated receiver has no ${message}. It has ${[...MESSAGES.keys()].join(' ')}.`,
        );
      if (this.canSend(message)) this.setRate(message, rateHz);
      else if (message === 'GNGSA') this.setRate('GPGSA', rateHz);
    }
    // Whoever set up the outputs also asked for millimetres.
    if (this.config.port().outputs.size > 0) this.config.settings.set('JNP', ['7']);
    for (const { name, args, setting, text } of options.saved.map(checkedCommand)) {
      if (setting === null || /^(JASC|JBIN)/.test(name))
        throw new UsageError(`${text} cannot be saved here. Give a setting that is not an output.`);
      this.config.settings.set(keyOf(name), this.valuesAfter(name, args));
    }
    this.saved = this.config.copy();
  }

  restart(): void {
    this.config = this.saved.copy();
  }

  obey(line: string, aid: Aid | null): Sequel {
    const parsed = parseCommand(line);
    if (!parsed.ok)
      return this.notKnown(
        parsed.cause === 'argument' ? failed(line.split(',')[0]?.slice(1) ?? '', 'BAD VALUE') : UNKNOWN,
      );
    const { command } = parsed;
    const { name, effect } = command;
    if (this.lacks(name)) return this.notKnown(UNKNOWN);
    if (effect !== 'query' && this.options.refusedCommands.includes(name))
      return this.notKnown(failed(name, 'REFUSED'));
    if (effect !== 'query' && this.refusing) return this.say(failed(name, 'REFUSED'));
    if (!name.startsWith('J')) {
      // These are passed on to the beacon module, so without one nothing answers.
      if (this.options.hasBeacon) obeyBeaconCommand(command, this.config, this.out, this.model.isOld);
      return 'nothing';
    }
    return effect === 'query' ? this.say(...this.report(command, aid)) : this.change(command);
  }

  private lacks(name: string): boolean {
    if (name.startsWith('JATT') && !this.options.hasHeading) return true;
    return this.options.lackingCommands.includes(name) || (this.model.unknownCommands?.test(name) ?? false);
  }

  private factoryConfiguration(baud: number): Configuration {
    const config = new Configuration(baud);
    const { lostFix } = this.options;
    if (lostFix !== 'blank') config.settings.set('JMODE,NULLNMEA', ['NO']);
    if (lostFix === 'timekeep') config.settings.set('JMODE,TIMEKEEP', ['YES']);
    return config;
  }

  private notKnown(errorText: string): Sequel {
    return this.say(...{ error: [errorText], prompt: [PROMPT], silence: [] }[this.options.unknownReply]);
  }

  private say(...lines: string[]): Sequel {
    for (const line of lines) this.out.line(line);
    return 'nothing';
  }

  private report({ name, args }: ReceiverCommand, aid: Aid | null): string[] {
    const report = REPORTS[name];
    if (report) return report(this.config, this.options, args, aid);
    if (name === 'JDIFFX,EXCLUDE') return [failed(name, 'NOT SIMULATED')];
    const isSwitch = SETTING_FORMS.get(name)?.args[0] === YES_NO;
    const values = this.config.settings.get(keyOf(name)) ?? (isSwitch ? ['NO'] : null);
    if (values === null) return [failed(name, 'NOT SIMULATED')];
    const isMeasure = /^(JATT|JTAU),/.test(name) && !isSwitch;
    return [[`$>${name}`, ...(isMeasure ? [fixed(Number(values[0]), 2)] : values)].join(',')];
  }

  private change(command: ReceiverCommand): Sequel {
    const { name, args } = command;
    if (name === 'JBIN' || name.startsWith('JASC')) return this.changeOutput(command);
    switch (name) {
      case 'JOFF':
        this.config.port(args[0]).outputs.clear();
        return this.say(PROMPT);
      case 'JOFF,ALL':
        for (const port of this.config.ports.values()) port.outputs.clear();
        return this.say(PROMPT);
      case 'JBAUD':
        return this.changeBaud(args);
      case 'JSAVE':
        this.saved = this.config.copy();
        this.say(SAVING);
        return 'save';
      case 'JRESET':
        this.saved = this.factoryConfiguration(this.config.port().baud);
        this.restart();
        this.say(SAVING, PROMPT);
        return args[0] === 'BOOT' ? 'save and restart' : 'save';
      case 'JBOOT':
        return 'restart';
      default:
        return this.changeSetting(command);
    }
  }

  private changeSetting({ name, args, effect, reply, writesFlash }: ReceiverCommand): Sequel {
    if (effect === 'setting') {
      const values = this.valuesAfter(
        name,
        args.filter((value) => value !== 'SAVE'),
      );
      this.config.settings.set(keyOf(name), values);
      if (writesFlash) this.saved.settings.set(keyOf(name), values);
    }
    if (reply.kind === 'prompt') return this.say(PROMPT);
    return this.say(...(REPORTS[name]?.(this.config, this.options, []) ?? [`$>${name},OK`]));
  }

  /** The kinds of correction are one list, which commands add to and take from. */
  private valuesAfter(name: string, args: readonly string[]): readonly string[] {
    if (keyOf(name) !== 'JDIFFX') return args;
    const others = (this.config.settings.get('JDIFFX') ?? []).filter((kind) => !args.includes(kind));
    return name.endsWith('INCLUDE') ? [...others, ...args] : others;
  }

  private changeBaud([baud, ...flags]: readonly string[]): Sequel {
    const port = flags.find((flag) => flag !== 'SAVE');
    this.config.port(port).baud = Number(baud);
    this.say(`$>JBAUD,${baud}${port ? `,${port}` : ''}`);
    if (!flags.includes('SAVE')) return 'nothing';
    this.saved.port(port).baud = Number(baud);
    return 'save';
  }

  private changeOutput({ name, args }: ReceiverCommand): Sequel {
    const inName = name.slice('JASC,'.length);
    const [asked = '', rate, port] = inName ? [inName, ...args] : args;
    const message = name === 'JBIN' ? `Bin${asked}` : messageNamed(asked, this.model);
    if (message === null || (Number(rate) > 0 && !this.canSend(message)))
      return this.notKnown(failed(name, 'NOT AVAILABLE'));
    if (ONLY_ON_OR_OFF.includes(message) && rate !== '0' && rate !== '1')
      return this.notKnown(failed(name, 'BAD VALUE'));
    this.setRate(message, Number(rate), port);
    return this.say(PROMPT);
  }

  private canSend(message: string): boolean {
    if (this.model.missingMessages?.test(message)) return false;
    return MESSAGES.has(message) && (this.options.hasHeading || !needsHeading(message));
  }

  private setRate(message: string, rateHz: number, port?: string): void {
    const { outputs } = this.config.port(port);
    if (rateHz > 0) outputs.set(message, Math.min(rateHz, this.options.maxRateHz));
    else outputs.delete(message);
  }
}
