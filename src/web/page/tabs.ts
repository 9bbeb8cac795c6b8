import { byId } from './dom.js';

const tabs = (): HTMLElement[] => [...document.querySelectorAll<HTMLElement>('[role=tab]')];
const ARROWS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** On a wide screen the style sheet shows all panels, and no tabs. */
function openTab(chosen: HTMLElement): void {
  for (const tab of tabs()) {
    tab.setAttribute('aria-selected', String(tab === chosen));
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(tab.getAttribute('aria-controls') ?? '').classList.toggle('open', tab === chosen);
  }
  sessionStorage.setItem('tab', chosen.id);
}

/** Brings an element into view, whichever tab it is on. */
export function reveal(element: HTMLElement): void {
  const tabId = element.closest('[role=tabpanel]')?.getAttribute('aria-labelledby');
  if (tabId) openTab(byId(tabId));
  // The middle of a long list would hide its first entries.
  element.scrollIntoView({ block: element.offsetHeight > innerHeight ? 'start' : 'center' });
  element.focus();
}

export function startTabs(): void {
  const all = tabs();
  all.forEach((tab, index) => {
    tab.addEventListener('click', () => openTab(tab));
    tab.addEventListener('keydown', ({ key }) => {
      const step = ARROWS[key];
      if (step === undefined) return;
      const next = all[(index + step + all.length) % all.length]!;
      openTab(next);
      next.focus();
    });
  });
  openTab(all.find(({ id }) => id === sessionStorage.getItem('tab')) ?? all[0]!);
}
