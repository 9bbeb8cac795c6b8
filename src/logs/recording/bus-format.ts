// What `run --record` writes, read as the frames that were on the bus.
import { isRecording } from './format.js';
import { RecordingReader } from './reader.js';
import type { StreamFormat } from '../../formats/common/record.js';

export const recording: StreamFormat = {
  kind: 'stream',
  name: 'gnss2n2k recording',
  positionUnit: 'line',
  recognises: isRecording,
  createParser: (sink) =>
    new RecordingReader('The recording', {
      onEntry({ atMs, happening }, unixOffsetMs, lineNumber): void {
        if (happening.kind !== 'bus-frame' && happening.kind !== 'sent') return;
        sink.locate(lineNumber);
        sink.frame(happening.frame, atMs + unixOffsetMs);
      },
      onDamage(lineNumber): void {
        sink.locate(lineNumber);
        sink.skip('unreadable line');
      },
    }),
};
