import { kind, type Subject } from '../condition.js';
import type { Fault } from '../fault.js';

export const MACHINE = {
  module: kind(
    { code: 'module-missing', severity: 'fault', stage: 'bridge', log: null },
    ({ problem, cure }: Fault) => ({ summary: 'A native module does not load', cause: problem, cure }),
    {
      problem:
        'The native module socketcan or serialport did not load. It did not build, or Node.js has been upgraded since.',
      cure: 'Install a compiler (sudo apt install build-essential python3), then install gnss2n2k again.',
    },
  ),
  noPorts: kind({ code: 'no-serial-port', severity: 'warning', stage: 'receiver', log: null }, () => ({
    summary: 'No serial port',
    cause: 'No serial port was found.',
    cure: 'Plug the adapter in; `sudo dmesg` shows whether it is recognised. A receiver on Ethernet needs none: --receiver tcp://HOST:PORT.',
  })),
  noInterfaces: kind({ code: 'no-can-interface', severity: 'warning', stage: 'bus', log: null }, () => ({
    summary: 'No CAN interface',
    cause: 'No CAN interface was found.',
    cure: "Plug the adapter in, or add the hat's dtoverlay line to /boot/firmware/config.txt and reboot. A gateway needs none: --bus slcan:DEVICE or --bus ydraw://HOST:PORT.",
  })),
};

export const machineSubject: Subject = { title: 'The computer', kinds: MACHINE };
