import type { Status } from '../api.js';
import { askFirst, change, field, mirror, numberIn, on, onChoice } from './controls.js';
import { byId, show } from './dom.js';
import { post, setToken } from './requests.js';

let instance = 0;

async function setInstance(): Promise<string> {
  const [old, value] = [instance, numberIn('instance')];
  await change('setting', { name: 'instance', value }, `Not set to ${value}`);
  return `The instance changed from ${old} to ${value}. Choose this source anew on each display.`;
}

async function setBaud(): Promise<string> {
  const value = Number(field('baud').value) || null;
  if (value !== null)
    askFirst(
      `Other equipment that listens to this port will lose its data at ${value} baud. Raise the rate?`,
    );
  return (await change('setting', { name: 'receiverBaud', value }, 'Not changed')).join(' ');
}

async function renewToken(): Promise<string> {
  askFirst('Every other phone and every saved link will lose the right to make changes. Renew the token?');
  const { token } = await post<{ token: string }>('token');
  setToken(token);
  return `The new token is ${token}.`;
}

export function startBridgeSettings(): void {
  on(field('instance').form!, 'submit', 'instance-result', setInstance);
  onChoice(byId('baud'), 'baud-result', setBaud);
  on(byId('renew'), 'click', 'token-result', renewToken);
  on(byId('unlock'), 'submit', 'unlock-result', async () => {
    setToken(field('token').value.trim().toLowerCase());
    // Any route with the token tells whether it is right, and this one changes nothing.
    await post('commissioning');
    return '';
  });
}

export function showBridgeSettings({ settings, receiver }: Status): void {
  instance = settings.instance;
  field('instance').defaultValue = String(instance);
  mirror(field('baud'), String(settings.receiverBaud ?? ''));
  show(
    'baud-now',
    receiver.baud === null
      ? 'The receiver is not on a serial port.'
      : `The port runs at ${receiver.baud} baud.`,
  );
}
