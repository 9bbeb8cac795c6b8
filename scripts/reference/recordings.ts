// What the public recordings of real equipment hold. A test keeps these lists equal to them.

export const FROM_HEMISPHERE: readonly string[] =
  'Bin1 Bin80 Bin93 Bin95 Bin96 Bin97 Bin99 GGA HDT VTG ZDA'.split(' ');

export const FROM_OTHER_MAKERS: readonly string[] =
  'DTM GBS GGA GLL GNS GRS GSA GST GSV HDG HDM HDT PASHR RMC ROT THS VTG ZDA'.split(' ');

export const RECORDED_PGNS: readonly number[] = [
  59392, 59904, 60928, 126992, 126993, 126996, 126998, 127250, 127251, 127252, 127257, 127258, 129025, 129026,
  129029, 129033, 129044, 129538, 129539, 129540, 129542, 129547, 130577, 130578,
];

export const RECORDED_COLUMN =
  '**Recorded** says whether the tests decode the message from a public recording of real equipment: ' +
  "a *Hemisphere* receiver, only *another maker*'s, or *no* recording at all. " +
  'A message with no recording rests on the Hemisphere GNSS Technical Reference Manual v4.1.';

export function recordedFrom(type: string): string {
  if (FROM_HEMISPHERE.includes(type)) return 'Hemisphere';
  return FROM_OTHER_MAKERS.includes(type) ? 'another maker' : 'no';
}
