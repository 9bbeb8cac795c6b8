import { UsageError } from '../../support/errors.js';
import type { ByteStream } from '../byte-stream.js';
import type { BusLinkEvents, BusOptions } from '../link.js';
import { loadSerialBinding } from '../native.js';
import type { BusRoute } from '../reconnector.js';
import { SerialStream } from '../serial/serial-stream.js';
import { type GatewaySpec, hostAndPort, type SerialAddress } from '../spec.js';
import { TcpStream } from '../tcp-stream.js';
import { ACTISENSE_BAUDS, type ActisenseMemory, ActisenseProtocol } from './actisense.js';
import { type Gateway, GatewayConnection } from './connection.js';
import { IKONVERT_BAUD, IKonvertProtocol } from './ikonvert.js';
import { CannotSendError } from './listener.js';
import { SlcanProtocol } from './slcan.js';
import { YdRawProtocol } from './ydraw.js';
import type { FormMemory } from './ydraw-form.js';

/** Gateways that are USB devices themselves ignore the rate. */
const USUAL_BAUD = 115_200;

type OpenStream = (signal: AbortSignal) => Promise<ByteStream>;

function serial({ path, baud }: SerialAddress, usualBaud: number): OpenStream {
  const binding = loadSerialBinding();
  return () => SerialStream.open(binding, path, baud ?? usualBaud);
}

export function gatewayRoute(spec: GatewaySpec, events: BusLinkEvents, { purpose }: BusOptions): BusRoute {
  const isNode = purpose !== undefined;
  const mayOnlyListen = purpose === 'survey';
  const route = (name: string, open: OpenStream, createProtocol: Gateway['createProtocol']): BusRoute => {
    const gateway = { name, events, createProtocol };
    return {
      topic: 'bus link',
      name,
      connect: async (signal) => GatewayConnection.open(await open(signal), gateway, signal),
    };
  };
  const ydRaw = (isUsb: boolean): Gateway['createProtocol'] => {
    const memory: FormMemory = { echoedForm: null };
    return (port) => new YdRawProtocol(port, { isNode, isUsb, memory });
  };

  switch (spec.kind) {
    case 'ydraw':
      return route(`ydraw://${hostAndPort(spec)}`, (signal) => TcpStream.open(spec, signal), ydRaw(false));
    case 'ydraw-serial':
      return route(`ydraw:${spec.path}`, serial(spec, USUAL_BAUD), ydRaw(true));
    case 'slcan':
      return route(
        `slcan:${spec.path}`,
        serial(spec, USUAL_BAUD),
        (port) => new SlcanProtocol(port, { isNode, baud: spec.baud }),
      );
    case 'actisense': {
      const memory: ActisenseMemory = { changed: null };
      const bauds = spec.baud === null ? ACTISENSE_BAUDS : [spec.baud];
      return {
        ...route(
          `actisense:${spec.path}`,
          serial(spec, ACTISENSE_BAUDS[0]),
          (port) => new ActisenseProtocol(port, { isNode, mayOnlyListen, bauds, memory }),
        ),
        isHopeless: (error) => error instanceof CannotSendError,
      };
    }
    case 'ikonvert':
      if (!mayOnlyListen) throw new UsageError(new CannotSendError('An iKonvert').message);
      return route(
        `ikonvert:${spec.path}`,
        serial(spec, IKONVERT_BAUD),
        (port) => new IKonvertProtocol(port),
      );
  }
}
