import { attemptsFor, type Attempt } from './attempts.js';
import { choose, type Choice } from './choose.js';
import { claimKey, leafKey, type Claim, type Claims } from './claims.js';
import { endingOf, withoutEnding } from './endings.js';
import { looseKey } from './keys.js';
import { segmentsOf } from './paths.js';
import type { Origin, Reference } from './references.js';
import { isScreen } from './screens.js';

/** Which of a link's readings found something, and how. */
interface Hit {
  readonly reading: number;
  readonly attempt: Attempt;
}

/** Where a link leads. */
export type Resolution =
  | (Hit & Choice & { readonly kind: 'file' })
  | (Hit & { readonly kind: 'list'; readonly folder: string })
  /** An address of the server's own, such as `/recent`. */
  | { readonly kind: 'screen' }
  /** `wanted` is what its author most likely meant. A link beyond the root wants nothing. */
  | { readonly kind: 'missing'; readonly wanted: Attempt | undefined };

/** Says where every link, image and embed leads. */
export class Resolver {
  readonly #claims: Claims;
  readonly #basePath: string;

  /** @param basePath Authors may type it before the server's own addresses. */
  constructor(claims: Claims, basePath = '/') {
    this.#claims = claims;
    this.#basePath = basePath;
  }

  /**
   * A link leads to what the first of its readings finds by name, and only then by an alias.
   *
   * @param asked Gets the leaf key of each name whose coming or going could change the answer.
   */
  resolve(readings: readonly Reference[], from: Origin, asked?: Set<string>): Resolution {
    const later: Hit[] = [];
    for (const [reading, reference] of readings.entries()) {
      for (const attempt of attemptsFor(reference, from)) {
        const isLater = attempt.match === 'alias' || attempt.match === 'list';
        const found = isLater ? undefined : this.#try({ reading, attempt }, from, asked);
        if (found) return found;
        if (isLater) later.push({ reading, attempt });
      }
    }
    for (const hit of later) {
      const found = this.#try(hit, from, asked);
      if (found) return found;
    }
    const [first] = readings;
    if (first && this.#isScreen(first)) return { kind: 'screen' };
    return { kind: 'missing', wanted: first && wantedBy(first, from) };
  }

  /** Says what links are about to be resolved. That changes no answer, but can save time. */
  expect(texts: readonly string[]): void {
    this.#claims.expect?.(texts.map((text) => leafKey(claimKey(withoutEnding(text)))));
  }

  /** What a full name means in a request. A page may also go by its file's name, or its folder's. */
  named(kind: Attempt['kind'], name: string): Claim | undefined {
    const find = (stem: string, ending?: string): Claim | undefined => {
      const attempt: Attempt = { match: 'name', kind, name: stem, start: 'root', ending };
      return choose(this.#claims.to(claimKey(stem)), attempt, { name: '' })?.file;
    };
    const ending = kind === 'page' ? endingOf(name) : '';
    return find(name) ?? (ending === '' ? undefined : find(withoutEnding(name), ending));
  }

  #try(hit: Hit, from: Origin, asked: Set<string> | undefined): Resolution | undefined {
    const { attempt } = hit;
    const { match, name, unlessFolder } = attempt;
    const key = claimKey(name);
    asked?.add(leafKey(key));
    if (unlessFolder !== undefined) {
      asked?.add(claimKey(unlessFolder));
      if (this.#folder(unlessFolder) !== undefined) return undefined;
    }
    if (match === 'list') {
      const folder = this.#folder(name);
      return folder === undefined ? undefined : { kind: 'list', ...hit, folder };
    }
    const claims = match === 'end' ? this.#claims.endingIn(key) : this.#claims.to(key);
    const choice = choose(claims, attempt, from);
    return choice && { kind: 'file', ...hit, ...choice };
  }

  /** A folder's name as the wiki spells it, if it holds any page. */
  #folder(name: string): string | undefined {
    if (name === '') return '';
    const [page] = this.#claims.pagesUnder(looseKey(name), 1);
    return page?.split('/', segmentsOf(name).length).join('/');
  }

  #isScreen({ spelling, text }: Reference): boolean {
    if (spelling !== 'address') return false;
    const isUnderBase = this.#basePath !== '/' && `${text}/`.startsWith(this.#basePath);
    return isScreen(text) || isUnderBase;
  }
}

/** The first thing that a reference tries. A short name asks for a page at the root. */
function wantedBy(reference: Reference, from: Origin): Attempt | undefined {
  const attempts = [...attemptsFor(reference, { name: from.name })];
  const [first] = attempts;
  const isOwnAddress = ({ prefix }: Attempt): boolean => prefix === '/wiki/' || prefix === '/raw/';
  if (!first || first.name === '' || first.start === 'page') return undefined;
  if (first.start === 'root' && reference.text.startsWith('..')) return undefined;
  const withEnding = attempts.find(({ ending }) => ending === endingOf(first.name));
  return attempts.find(isOwnAddress) ?? (first.kind === 'page' ? withEnding : undefined) ?? first;
}
