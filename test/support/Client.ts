import { encodeName } from '../../src/wiki/Addresses.js';

export const path = (route: string, name: string) => `${route}/${encodeName(name)}`;

/** Talks to a running wiki, as a script or as a browser's forms would. */
export class Client {
  headers: Record<string, string> = {};

  constructor(readonly address: string) {}

  /** The same wiki, with more headers on each request. */
  with(headers: Record<string, string>) {
    const client = new Client(this.address);
    client.headers = { ...this.headers, ...headers };
    return client;
  }

  async request(route: string, init: RequestInit = {}) {
    const response = await fetch(new URL(route, this.address), {
      redirect: 'manual',
      ...init,
      headers: { ...this.headers, ...init.headers },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const isJson = response.headers.get('content-type')?.startsWith('application/json') && text;
    const { status, headers } = response;
    const location = headers.get('location');
    return { status, headers, location, bytes, text, json: isJson ? JSON.parse(text) : undefined };
  }

  get(route: string, headers: Record<string, string> = {}) {
    return this.request(route, { headers });
  }

  /** Submits a form. Like a browser, it sends line ends as CRLF. */
  post(route: string, fields: Record<string, string> = {}) {
    const sent = Object.entries(fields).map(([key, value]) => [key, value.replace(/\n/g, '\r\n')]);
    return this.request(route, { method: 'POST', body: new URLSearchParams(sent) });
  }

  api(method: string, route: string, body?: object) {
    const json = { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
    return this.request(`api/${route}`, { method, ...(body && json) });
  }

  /** The JSON that a call must answer with. */
  async json(route: string) {
    const { status, json, text } = await this.get(route.startsWith('/') ? route : `api/${route}`);
    if (status !== 200) throw new Error(`${route}: ${status} ${text}`);
    return json;
  }

  /** All the entries of a list, from all its stretches. */
  async all(route: string, key: string): Promise<Record<string, string>[]> {
    const { next, [key]: entries } = await this.json(route);
    return next ? [...entries, ...(await this.all(next, key))] : entries;
  }

  page(name: string, rev?: string) {
    return this.json(path('pages', name) + (rev ? `?rev=${rev}` : ''));
  }

  put(name: string, body: object) {
    return this.api('PUT', path('pages', name), body);
  }

  /** Saves over whatever is there, and gives the revision. */
  async save(name: string, text: string, note: object = {}): Promise<string> {
    const base = (await this.api('GET', path('pages', name))).json;
    const answer = await this.put(name, {
      text,
      base: base.name === name.normalize() ? base.revision : undefined,
      ...note,
    });
    if (answer.status > 201) throw new Error(`${name}: ${answer.status} ${answer.text}`);
    return answer.json.revision;
  }

  erase(name: string) {
    return this.api('DELETE', path('pages', name));
  }

  async names(): Promise<string[]> {
    return (await this.json('pages')).pages.map(({ name }) => name);
  }

  async trash(): Promise<string[]> {
    return (await this.json('trash')).entries.map(({ name }) => name);
  }

  async history(name: string): Promise<string[]> {
    return (await this.json(path('history', name))).revisions.map(({ revision }) => revision);
  }
}
