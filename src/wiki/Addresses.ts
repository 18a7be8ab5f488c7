/** The parameters of an address. Those without a value are left out. */
export type Query = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** Writes the wiki's addresses, each under the base path. */
export class Addresses {
  readonly #base: string;

  constructor(basePath: string) {
    this.#base = basePath;
  }

  /**
   * The address of a route, such as `edit`, perhaps for a name and with parameters. An upload's
   * own address is its name under the route `''`.
   */
  readonly to = (route: string, name?: string, query?: Query): string => {
    const path = name ? `${route}${route && '/'}${encodeName(name)}` : route;
    return this.#base + path + (query ? encodeQuery(query) : '');
  };
}

/** A name as it stands in an address: percent-encoded, with `/` between folders. */
export function encodeName(name: string): string {
  if (/^[\w/.-]*$/.test(name)) return name;
  return encodeURIComponent(name.toWellFormed()).replaceAll('%2F', '/');
}

function encodeQuery(query: Query): string {
  let text = '';
  for (const [key, value] of Object.entries(query)) {
    if (value || value === 0) text += `${text ? '&' : '?'}${key}=${encodeName(String(value))}`;
  }
  return text.replaceAll('%20', '+');
}
