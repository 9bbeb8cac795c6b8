export const YesNo = { no: 0, yes: 1 } as const;

export const DirectionReference = { true: 0, magnetic: 1 } as const;

export const DataMode = { autonomous: 0, differential: 1, estimated: 2, simulated: 3, manual: 4 } as const;

export const TimeSource = {
  gps: 0,
  glonass: 1,
  radioStation: 2,
  caesium: 3,
  rubidium: 4,
  crystal: 5,
} as const;

export const VariationSource = {
  manual: 0,
  chart: 1,
  table: 2,
  calculated: 3,
  wmm2000: 4,
  wmm2005: 5,
  wmm2010: 6,
  wmm2015: 7,
  wmm2020: 8,
  wmm2025: 9,
} as const;

/** The systems behind a fix, or the one that a reference station corrects. No code for BeiDou is known. */
export const GnssSystem = {
  gps: 0,
  glonass: 1,
  gpsGlonass: 2,
  gpsSbas: 3,
  gpsSbasGlonass: 4,
  chayka: 5,
  integrated: 6,
  surveyed: 7,
  galileo: 8,
} as const;

export const FixMethod = {
  noFix: 0,
  gnss: 1,
  dgnss: 2,
  precise: 3,
  rtkFixed: 4,
  rtkFloat: 5,
  deadReckoning: 6,
  manual: 7,
  simulated: 8,
} as const;

/** Uses all four codes, so "not available" is sent as `notChecked`. */
export const Integrity = { notChecked: 0, safe: 1, caution: 2, unsafe: 3 } as const;

export const GnssMode = { oneD: 0, twoD: 1, threeD: 2, auto: 3 } as const;

export const DgnssMode = { noSbas: 0, sbasIfAvailable: 1, sbas: 3 } as const;

export const ResidualMode = { usedInFix: 0, computedAfterFix: 1 } as const;

export const SatelliteStatus = {
  notTracked: 0,
  tracked: 1,
  used: 2,
  notTrackedWithCorrections: 3,
  trackedWithCorrections: 4,
  usedWithCorrections: 5,
} as const;

export const SatelliteSystem = { gps: 0, glonass: 1, galileo: 2, beidou: 3, qzss: 4 } as const;

export const DelaySource = { userSet: 0, minimum: 1, factoryDefault: 2, maximum: 3 } as const;

/** The code for each rate in bit/s. */
export const BitRate = {
  25: 0,
  50: 1,
  100: 2,
  200: 3,
  300: 4,
  600: 5,
  1200: 6,
  2400: 7,
  4800: 8,
  9600: 9,
  19200: 10,
  38400: 11,
  57600: 12,
} as const;

export const RateDetection = { automatic: 0, manual: 1 } as const;

export const CorrectionMode = { manual: 0, automaticByPower: 1, automaticByRange: 2 } as const;

export const CorrectionSource = {
  automatic: 0,
  loran: 1,
  mskBeacon: 2,
  fmSubcarrier: 3,
  ais: 4,
  groundRadio: 5,
  sbas: 6,
  satellite: 7,
} as const;

export const AcknowledgeControl = { ack: 0, nak: 1, accessDenied: 2, busy: 3 } as const;

export const PgnListKind = { transmit: 0, receive: 1 } as const;

export const CanControllerState = { errorActive: 0, errorPassive: 1, busOff: 2 } as const;

export const EquipmentStatus = { working: 0, fault: 1 } as const;

export const AlertType = { emergency: 1, alarm: 2, warning: 5, caution: 8 } as const;

export const AlertCategory = { navigational: 0, technical: 1 } as const;

export const AlertTrigger = { manual: 0, automatic: 1, test: 2, disabled: 3 } as const;

export const AlertThreshold = { normal: 0, exceeded: 1, farExceeded: 2, belowLowLimit: 3 } as const;

export const AlertState = {
  disabled: 0,
  normal: 1,
  active: 2,
  silenced: 3,
  acknowledged: 4,
  awaitingAcknowledgement: 5,
} as const;

export const AlertCommand = { acknowledge: 0, silence: 1, testOff: 2, testOn: 3 } as const;

export const AlertLanguage = { usEnglish: 0, ukEnglish: 1 } as const;
