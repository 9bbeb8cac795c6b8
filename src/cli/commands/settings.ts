import { resolve } from 'node:path';
import type { Command } from 'commander';
import { loadConfig, withHomeDirectory } from '../../service/config-file.js';
import { defaultStateDirectory } from '../../service/host.js';
import { UsageError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { manageSettings, type SettingsCall } from '../../tools/settings/manage.js';
import { chooseDirectory } from '../../tools/settings/reach.js';
import { examples } from '../arguments.js';

/** The unit names it. */
const SERVICE_STATE_DIRECTORY = '/var/lib/gnss2n2k';
const FORMS = '[--json] | forget SETTING [--serial N] | keep bridge|receiver [SETTING]';

interface Options {
  readonly config?: string;
  readonly stateDir?: string;
  readonly serial?: string;
  readonly json?: true;
}

export function register(program: Command): void {
  program
    .command('settings')
    .summary('List or forget remembered receiver settings, or settle a conflict')
    .description(
      'Lists the receiver settings that the bridge remembers. "forget" drops one, and leaves the receiver as it is. "keep" settles a conflict for the value of the bridge or of the receiver, and needs the running bridge. SETTING is a name from the list, such as JATT,HBIAS. For the service, use sudo.',
    )
    .usage('[options] [forget SETTING | keep bridge|receiver [SETTING]]')
    .argument('[ACTION...]')
    .option('--config <FILE>', "the bridge's TOML configuration, which may name its state directory")
    .option('--state-dir <DIR>', "the bridge's state directory (default: the service's, or else that of run)")
    .option('--serial <N>', 'with forget: the serial number of the receiver, as listed')
    .option('--json', 'print the list as JSON')
    .addHelpText(
      'after',
      examples(
        'settings',
        'settings forget JATT,HBIAS',
        'settings forget JMASK --serial 1408731 --state-dir ./state',
        'settings keep receiver',
        'settings keep bridge JATT,HBIAS',
      ),
    )
    .action(settings);
}

function keyOf(text: string): string {
  const key = text.replace(/^\$/, '').toUpperCase();
  if (/^\w/.test(key)) return key;
  throw new UsageError(
    'The setting has no name. A shell swallows $ and the word after it: write JATT,HBIAS.',
  );
}

function callOf(words: readonly string[], { serial, json }: Options): SettingsCall {
  const [action, first, second, ...more] = words.map((word) => word.toLowerCase());
  if (action === undefined && serial === undefined) return { action: 'list', format: json ? 'json' : 'text' };
  if (action === 'forget' && first !== undefined && second === undefined && !json)
    return { action, key: keyOf(first), serial: serial ?? null };
  const isChoice = first === 'bridge' || first === 'receiver';
  if (action === 'keep' && isChoice && more.length === 0 && serial === undefined && !json)
    return { action, choice: first, key: second === undefined ? null : keyOf(second) };
  throw new UsageError(`The forms are: gnss2n2k settings ${FORMS}`);
}

async function settings(words: string[], options: Options): Promise<void> {
  const call = callOf(words, options);
  const config = await loadConfig(options.config);
  const directory =
    withHomeDirectory({ ...config, stateDirectory: options.stateDir ?? config.stateDirectory })
      .stateDirectory ?? (await chooseDirectory(defaultStateDirectory(), SERVICE_STATE_DIRECTORY));
  const { output, notes } = await manageSettings(resolve(directory), call);
  if (output !== null) console.log(output);
  for (const note of notes) console.error(printable(note));
}
