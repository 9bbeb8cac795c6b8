export const CORRECTION_FORMATS = ['rtcm3', 'rtcm2', 'cmr', 'rox'] as const;
export type CorrectionFormat = (typeof CORRECTION_FORMATS)[number];

/** RTCM 2 gives DGPS, which every receiver can use. The others are for RTK. */
export const needsRtk = (format: CorrectionFormat): boolean => format !== 'rtcm2';
