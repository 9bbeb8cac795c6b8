import { type BusWriter, createBusWriter, type OutputFormat } from '../../../src/logs/bus/writer.js';
import { LogOutput } from '../../../src/logs/output/log-output.js';

export function written(format: OutputFormat, write: (writer: BusWriter) => void) {
  let text = '';
  const output = new LogOutput({
    write: (bytes) => (text += Buffer.from(bytes).toString()),
    drain: async () => {},
  });
  write(createBusWriter(format, output));
  output.flush();
  return text;
}
