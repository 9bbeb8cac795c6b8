import { UserError } from '../../support/errors.js';
import { plural } from '../../support/figures.js';
import { printable } from '../../support/text.js';
import type { OpenLog } from '../input/open-log.js';
import type { LogOutput } from '../output/log-output.js';
import { concludeRecording, readRecordingFiles } from './read-files.js';

/** Writes all that a recording's receiver sent, byte for byte, and a summary to standard error. */
export async function writeReceiverBytes(
  first: OpenLog,
  laterPaths: readonly string[],
  output: LogOutput,
  strict: boolean,
): Promise<void> {
  let count = 0;
  const faults = await readRecordingFiles(first, laterPaths, {
    onEntry({ happening }): void {
      if (happening.kind !== 'receiver-data') return;
      count += happening.bytes.length;
      output.writeBytes(happening.bytes);
    },
    afterChunk: () => output.drain(),
  });
  const name =
    laterPaths.length === 0 ? first.name : `${first.name} and ${plural(laterPaths.length, 'later file')}`;
  if (count > 0) console.error(printable(`${name}: ${plural(count, 'byte')} from the receiver`));
  concludeRecording(faults, strict);
  if (count === 0) throw new UserError(`Nothing to write: the receiver sent no byte in ${name}.`);
}
