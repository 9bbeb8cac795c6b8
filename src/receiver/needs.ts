/** A kind of data that a receiver can be asked to send. */
export type DataKind =
  | 'position'
  | 'velocity'
  | 'date'
  | 'dops'
  | 'satellites'
  | 'residuals'
  | 'errorStatistics'
  | 'raim'
  | 'variation'
  | 'datum'
  | 'heading'
  | 'rateOfTurn'
  | 'attitude'
  | 'heave';

/** The rate in Hz at which each kind of data is wanted. A kind that is absent is not wanted. */
export type DataNeeds = Partial<Record<DataKind, number>>;
