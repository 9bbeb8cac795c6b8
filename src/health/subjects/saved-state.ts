import { kind, type Subject } from '../condition.js';

const DIRECTORY = '/var/lib/gnss2n2k';
const PATH = `${DIRECTORY}/state.json`;

const CHECK_HEADING =
  'Check the heading against a known bearing, and set the bias again if it is wrong. $JSAVE keeps it in the receiver itself.';

const WARNING = { severity: 'warning', stage: 'bridge' } as const;

/** What was wrong with the file, and what took its place, in words that are kept until the user has seen to it. */
export function describeLoss(damage: string, hasCopy: boolean): string {
  const filling = hasCopy
    ? 'What could not be read was taken from its copy, which may be older, or else left at its default.'
    : 'It had no copy, so what could not be read was left at its default.';
  return `The saved state was damaged (${damage}). ${filling}`;
}

export const STATE = {
  damaged: kind(
    {
      code: 'state-damaged',
      ...WARNING,
      log: { topic: 'state damage', ended: 'The warning has been cleared.' },
    },
    (path: string, loss: string) => ({
      summary: 'Saved settings may be lost: check the heading',
      cause: `${loss} A heading bias may be lost or out of date.`,
      cure: `${CHECK_HEADING} Check the other settings against the damaged file, which is kept as state.json.damaged. Then delete ${path}.warning to end this warning.`,
    }),
    PATH,
    describeLoss('it is empty', false),
  ),
  laterFormat: kind(
    { code: 'state-later-format', ...WARNING, log: { topic: 'state format' } },
    (path: string, version: number) => ({
      summary: 'The saved state is from a later release',
      cause: `${path} has format ${version}, from a later release. The bridge uses what it understands, leaves the file as it is, and saves nothing. A heading bias may be lost, now or at the next restart.`,
      cure: `${CHECK_HEADING} Install the later release again, or stop the bridge and move the file away to start afresh.`,
    }),
    PATH,
    4,
  ),
  unreadable: kind(
    { code: 'state-unreadable', ...WARNING, log: { topic: 'state reading' } },
    (path: string, problem: string) => ({
      summary: 'The saved state cannot be read',
      cause: `${path} cannot be read (${problem}). The bridge uses its copy if it can, which may be older, and saves nothing. A heading bias may be lost, now or at the next restart.`,
      cure: `${CHECK_HEADING} Let the bridge's user read the file, or move it away to start afresh, and restart the bridge.`,
    }),
    PATH,
    'EACCES: permission denied',
  ),
  unwritable: kind(
    {
      code: 'state-unwritable',
      ...WARNING,
      log: { topic: 'state writing', ended: 'The state is saved again.' },
    },
    (path: string, problem: string) => ({
      summary: 'Settings cannot be saved',
      cause: `Cannot save ${path} (${problem}). The bridge runs on and keeps trying, but until it succeeds a change, such as a heading bias, may be lost at a restart.`,
      cure: 'Free some space, or give --state-dir a writable directory. Until then, check the heading after each restart. $JSAVE keeps a bias in the receiver itself.',
    }),
    PATH,
    'ENOSPC: no space left on device',
  ),
  shared: kind(
    { code: 'state-shared', ...WARNING, log: { topic: 'state directory' } },
    (directory: string) => ({
      summary: 'Another bridge has the state directory',
      cause: `Another bridge is running on ${directory}. So that it keeps its identity on the bus, this one runs under a NAME of its own and saves nothing. A heading bias that is set through this one may be lost at a restart.`,
      cure: 'Give each bridge its own --state-dir. Until then, check the heading after each restart. $JSAVE keeps a bias in the receiver itself.',
    }),
    DIRECTORY,
  ),
  restored: kind(
    { code: 'state-restored', severity: 'note', stage: 'bridge', log: { topic: 'state copy' } },
    (path: string, damage: string) => ({
      summary: 'The saved state was restored from its copy',
      cause: `${path} was damaged (${damage}), and is kept as state.json.damaged. Its copy has given back all that the bridge last saved.`,
      cure: 'If you have edited the file since the bridge last ran, make that change again, and check the heading if it was a bias. This note ends at the next restart.',
    }),
    PATH,
    'it is empty',
  ),
};

export const savedStateSubject: Subject = { title: 'Saved state', kinds: STATE };
