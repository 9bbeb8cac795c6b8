import type { Status } from '../api.js';
import { showBridgeSettings, startBridgeSettings } from './bridge-settings.js';
import { showCommissioning, startCommissioning } from './commissioning/steps.js';
import { showCommandLog, startConsole } from './console.js';
import { byId } from './dom.js';
import { showPgns } from './pgn-table.js';
import { drawCompass, drawTrack } from './plots.js';
import { showReadings } from './readings.js';
import { showRemembered } from './remembered.js';
import { adoptLinkedToken } from './requests.js';
import { showServices } from './services.js';
import { drawSky } from './sky.js';
import { startTabs } from './tabs.js';
import { showHeadline, showVerdict, startVerdict } from './verdict.js';

/** Six updates. */
const SILENCE_MS = 3000;

function setNight(isNight: boolean): void {
  document.documentElement.classList.toggle('night', isNight);
  byId('theme').setAttribute('aria-pressed', String(isNight));
}

function startTheme(): void {
  const chosen = localStorage.getItem('theme');
  setNight(chosen === null ? matchMedia('(prefers-color-scheme: dark)').matches : chosen === 'night');
  byId('theme').addEventListener('click', () => {
    const isNight = !document.documentElement.classList.contains('night');
    localStorage.setItem('theme', isNight ? 'night' : 'day');
    setNight(isNight);
  });
}

function showStatus(status: Status): void {
  document.body.classList.remove('disconnected');
  showVerdict(status);
  showReadings(status);
  drawCompass(status.navigation);
  drawSky(status.satellites);
  drawTrack(status);
  showPgns(status);
  showCommissioning(status);
  showRemembered(status);
  showBridgeSettings(status);
  showServices(status);
  showCommandLog(status);
}

/** Old readings must not pass for live ones, and a phone's connection can die without a word. */
function follow(): void {
  const events = new EventSource('api/events');
  const giveUp = (): void => {
    events.close();
    document.body.classList.add('disconnected');
    showHeadline(
      'fault',
      'No contact with the bridge',
      'Check that it runs, and that this device is on its network.',
    );
    follow();
  };
  let watchdog = setTimeout(giveUp, SILENCE_MS);
  events.addEventListener('message', ({ data }: MessageEvent<string>) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(giveUp, SILENCE_MS);
    showStatus(JSON.parse(data) as Status);
  });
}

startTheme();
adoptLinkedToken();
addEventListener('hashchange', adoptLinkedToken);
startTabs();
startVerdict();
startCommissioning();
startBridgeSettings();
startConsole();
follow();
