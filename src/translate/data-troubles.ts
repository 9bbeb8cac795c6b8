import type { NavigationTroubles } from '../nav/troubles.js';

export interface DataTroubles extends NavigationTroubles {
  /** While our positions come from the simulator or a log: the address of another live source of position. */
  readonly falseBesideAddress: number | null;
}

export interface TroubleText {
  /** The topic in the log, which has one trouble each. */
  readonly topic: string;
  readonly isFault: boolean;
  readonly summary: string;
  readonly advice: string;
  /** For the log, once it is over. */
  readonly ended: string;
}

/** The words for the log and the page, worst first. */
export function describeTroubles(troubles: DataTroubles): TroubleText[] {
  const { falseBesideAddress, pretence, isPretenceAccepted } = troubles;
  const texts: TroubleText[] = [];
  if (falseBesideAddress !== null) {
    texts.push({
      topic: 'false positions',
      isFault: true,
      summary: 'THE POSITIONS OF THIS BRIDGE ARE FALSE',
      advice: `They come from the simulator or a log, while the device at address ${falseBesideAddress} also sends positions. Displays may follow either. Stop this bridge before anyone navigates.`,
      ended: 'No other source of position is heard any more. Those of this bridge are still false.',
    });
  }
  if (troubles.lateByMs !== null) {
    texts.push({
      topic: 'late data',
      isFault: true,
      summary: 'Data arrives too late, and is not sent',
      advice:
        "It has fallen behind the receiver's own clock. Raise the baud rate or turn outputs off, and check any network between.",
      ended: 'No late data arrives any more.',
    });
  }
  if (troubles.isFixFrozen) {
    texts.push({
      topic: 'frozen position',
      isFault: true,
      summary: 'The receiver repeats an old position',
      advice: 'It has lost its fix, and displays are told so. Give the antennas a clear view of the sky.',
      ended: 'The receiver no longer repeats an old position.',
    });
  }
  if (pretence !== null) {
    texts.push({
      topic: 'simulated position',
      isFault: !isPretenceAccepted,
      summary: `The receiver's position is ${pretence === 'manual' ? 'typed in' : 'simulated'}`,
      advice: isPretenceAccepted
        ? 'It is sent because accept_simulated is set under [data]. Do not navigate by it.'
        : 'It is not sent. Take the receiver out of that mode, or for a test set accept_simulated = true under [data].',
      ended: 'The receiver no longer flags its position as simulated or typed in.',
    });
  }
  if (troubles.isHeadingFrozen) {
    texts.push({
      topic: 'frozen heading',
      isFault: false,
      summary: 'The receiver repeats an old heading',
      advice: 'Displays are told "not available". Both antennas need open sky.',
      ended: 'The receiver no longer repeats an old heading.',
    });
  }
  if (troubles.isDeadReckoned) {
    texts.push({
      topic: 'dead reckoning',
      isFault: false,
      summary: 'The position is dead-reckoned',
      advice: 'Its error grows until satellites return. Give the antennas a clear view of the sky.',
      ended: 'The position is no longer dead-reckoned.',
    });
  }
  if (troubles.isCoasting) {
    texts.push({
      topic: 'coasting',
      isFault: false,
      summary: 'Heading is coasting on the gyro',
      advice: 'It drifts, and the receiver gives it up after about 3 minutes. Both antennas need open sky.',
      ended: 'Heading is no longer coasting on the gyro.',
    });
  }
  return texts;
}
