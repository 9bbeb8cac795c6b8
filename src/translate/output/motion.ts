import {
  DataMode,
  directionDataPgn,
  DirectionReference,
  encode,
  speedComponentsPgn,
} from '../../../pgn/index.js';
import { boatVelocity, headingAt } from '../../nav/antenna.js';
import type { FixKind } from '../../nav/state.js';
import { type Output, sidOf } from './output.js';

const MODES: Record<FixKind, number> = {
  autonomous: DataMode.autonomous,
  differential: DataMode.differential,
  precise: DataMode.differential,
  rtkFixed: DataMode.differential,
  rtkFloat: DataMode.differential,
  deadReckoning: DataMode.estimated,
  manual: DataMode.manual,
  simulated: DataMode.simulated,
};

export const directionData: Output = {
  definition: directionDataPgn,
  onByDefault: false,
  kinds: ['velocity'],
  extras: ['heading', 'position'],
  triggers: (nav) => [nav.velocity, nav.headingRad],
  payload(context, epoch, nowMs) {
    const velocity = context.velocity(nowMs);
    const kind = velocity === null ? null : context.nav.fixKind.at(nowMs);
    return encode(directionDataPgn, {
      mode: kind === null ? null : MODES[kind],
      // One reference serves course and heading.
      reference: DirectionReference.true,
      sid: sidOf(epoch),
      cogRad: velocity?.isCourseMagnetic === false ? velocity.courseRad : null,
      sogMps: velocity?.speedMps ?? null,
      headingRad: context.nav.headingRad.at(nowMs),
      waterSpeedMps: null,
      setRad: null,
      driftMps: null,
    });
  },
};

export const speedComponents: Output = {
  definition: speedComponentsPgn,
  onByDefault: false,
  kinds: ['velocity'],
  extras: ['heading', 'rateOfTurn'],
  needsExtrasAtItsRate: true,
  triggers: (nav) => [nav.velocity],
  payload(context, epoch, nowMs) {
    const velocity = context.velocity(nowMs);
    const headingRad = headingAt(context.nav, epoch, nowMs);
    const parts = velocity === null || headingRad === null ? null : boatVelocity(velocity, headingRad);
    const turnRadPerSecond = context.nav.rateOfTurnRadPerSecond.at(nowMs);
    const sternM = context.settings.antenna?.sternM ?? null;
    return encode(speedComponentsPgn, {
      waterForwardMps: null,
      waterStarboardMps: null,
      groundForwardMps: parts?.forwardMps ?? null,
      groundStarboardMps: parts?.starboardMps ?? null,
      sternWaterStarboardMps: null,
      sternGroundStarboardMps:
        parts === null || turnRadPerSecond === null || sternM === null
          ? null
          : parts.starboardMps - turnRadPerSecond * sternM,
    });
  },
};
