import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { Dialogue } from '../../src/tools/setup/dialogue.js';
import { setUp, type Surroundings, type Wishes } from '../../src/tools/setup/setup.js';
import { scratchDirectory } from './program.js';

type Answer = string | (() => string);

/** Answers the questions in turn. Without answers it is `--yes`. */
export function scriptedDialogue(answers?: Answer[]) {
  let said = '';
  const readLine = async () => {
    const answer = answers?.shift() ?? null;
    said += '\n';
    return typeof answer === 'function' ? answer() : answer;
  };
  const dialogue = new Dialogue({ write: (text) => void (said += text), readLine: answers && readLine });
  return { dialogue, said: () => said };
}

/** Runs `setup` on a computer that has only the hardware which the test gives it, and no service. */
export function createSetup(computer: Partial<Surroundings['computer']>) {
  const configPath = join(scratchDirectory(), 'gnss2n2k.toml');
  async function run(answers?: Answer[], wishes: Partial<Wishes> = {}, more: Partial<Surroundings> = {}) {
    const { dialogue, said } = scriptedDialogue(answers);
    const error = await setUp(
      { waitMs: 0, ...wishes },
      {
        configPath,
        template: readFileSync('packaging/gnss2n2k.toml', 'utf8'),
        computer: { ports: [], canInterfaces: [], bootFile: null, ...computer },
        service: null,
        page: { choose: async () => '8080', status: async () => null, showLink: async () => {} },
        dialogue,
        ...more,
      },
    ).catch((thrown: Error) => thrown.message);
    const config = existsSync(configPath) ? parse(readFileSync(configPath, 'utf8')) : null;
    return { error: error ?? null, said: said(), config, unused: answers ?? [] };
  }
  return { configPath, run };
}
