import { Addresses } from '../wiki/Addresses.js';
import { ServerError } from './ServerError.js';

const patience = 45_000;

/** Writes an address in this wiki. Scripts are served from `static/` under its base path. */
export const addressOf = new Addresses(new URL('..', import.meta.url).pathname).to;

/** The page in which diagrams are drawn. */
export const diagramFrame = addressOf('static', 'diagram.html');

/** Sends a request, and gives whatever answer comes. */
export async function send(address: string, init: RequestInit = {}): Promise<Response> {
  const headers = new Headers(init.headers);
  // Without this, the answer to an expired login would open the browser's own password dialog.
  headers.set('X-Requested-With', 'fetch');
  // A dead connection can hang for minutes. Only an upload has a reason to take that long.
  const signal = init.body instanceof File ? null : AbortSignal.timeout(patience);
  try {
    return await fetch(address, { ...init, headers, signal });
  } catch {
    throw new ServerError('unreachable', 'The wiki cannot be reached.');
  }
}

/** Calls the JSON API. */
export async function call<Answer>(address: string, init?: RequestInit): Promise<Answer> {
  const response = await send(address, init);
  // A proxy's error page is not JSON.
  const body = (await response.json().catch(() => undefined)) as
    (Answer & { error?: { code: string; message: string } }) | undefined;
  if (response.ok && body) return body;
  throw new ServerError(body?.error?.code ?? 'unknown', body?.error?.message ?? oddity(response));
}

/** Posts to the JSON API. */
export function post<Answer>(route: string, body: object): Promise<Answer> {
  const headers = { 'Content-Type': 'application/json' };
  return call(addressOf(route), { method: 'POST', headers, body: JSON.stringify(body) });
}

/** Has a text converted to the markup of a page. */
export function convert(
  request: Record<'text' | 'from' | 'to' | 'page', string>,
): Promise<{ text: string; losses: string[] }> {
  return post('api/convert', request);
}

/** Words for an answer that gives no reason of its own. */
export function oddity({ status }: Response): string {
  return `The server gave an unexpected answer (status ${status}).`;
}
