export const CORRECTION_FORMATS = ['rtcm3', 'rtcm2', 'cmr', 'rox'] as const;
export type CorrectionFormat = (typeof CORRECTION_FORMATS)[number];

/** RTCM 2 gives DGPS, which every receiver can use. The others are for RTK. */
export const needsRtk = (format: CorrectionFormat): boolean => format !== 'rtcm2';

/** How `$JDIFF` names the kinds of correction that can only have come in on a port. */
export const KINDS_FROM_A_PORT = /^(RTCM|CMR|ROX|DFX)/;

/** The stations by which Atlas shows in GGA and GNS, and what `$JNMEA,LIMITID` makes of them. */
export const ATLAS_STATIONS: readonly (number | null)[] = [4715, 4716, 4717, 619, 620, 621];
