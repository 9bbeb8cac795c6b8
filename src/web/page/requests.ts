import { byId } from './dom.js';

/** Takes the token from the link that the bridge printed, and keeps it out of the address bar. */
export function adoptLinkedToken(): void {
  const linked = new URLSearchParams(location.hash.slice(1)).get('token');
  if (linked !== null) history.replaceState(null, '', location.pathname);
  setToken(linked ?? localStorage.getItem('token') ?? '');
}

export function setToken(token: string): void {
  localStorage.setItem('token', token);
  byId('unlock').hidden = token !== '';
}

export function hasToken(): boolean {
  return Boolean(localStorage.getItem('token'));
}

/** Rejects with a message for people. */
export async function post<Answer>(path: string, body: object = {}): Promise<Answer> {
  const headers = { Authorization: `Bearer ${encodeURIComponent(localStorage.getItem('token') ?? '')}` };
  const response = await fetch(`api/${path}`, { method: 'POST', headers, body: JSON.stringify(body) });
  const answer = (await response.json()) as Answer & { error?: string };
  if (response.status === 401) setToken('');
  if (!response.ok) throw new Error(answer.error);
  return answer;
}
