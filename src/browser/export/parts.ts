import { partFor, partsName, type PageList, type WordList } from '../../publish/search-format.js';
import { element } from '../dom.js';

const loading = new Map<number, Promise<unknown>>();

/** Loads the list of pages, and for each word the part of the index that would have it. */
export function partsFor(
  words: readonly string[],
  addresses: readonly string[],
): Promise<[PageList, ...WordList[]]> {
  const numbers = [0, ...words.map((word) => partFor(word, addresses.length - 1))];
  return Promise.all(numbers.map((number) => load(number, addresses[number] ?? ''))) as Promise<
    [PageList, ...WordList[]]
  >;
}

function load(number: number, src: string): Promise<unknown> {
  const part =
    loading.get(number) ??
    new Promise((resolve, reject) => {
      const script = element('script', { src });
      script.addEventListener('load', () =>
        resolve((Reflect.get(window, partsName) as unknown[])[number]),
      );
      script.addEventListener('error', () =>
        reject(new Error(`The search needs ${src}, which cannot be loaded.`)),
      );
      document.head.append(script);
    });
  loading.set(number, part);
  return part;
}
