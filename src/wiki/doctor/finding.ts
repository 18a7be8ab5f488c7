import { readablePath } from '../../git/paths.js';

/** Something that does not work, or that works otherwise than one would think. */
export interface Finding {
  readonly kind: 'problem' | 'note';
  readonly text: string;
  /** Absent where the text holds it. */
  readonly remedy?: string;
}

const mostNamed = 3;

/** The first few of some paths, for a sentence. */
export function someOf(paths: readonly string[]): string {
  const rest = paths.length - mostNamed;
  const named = paths.slice(0, mostNamed).map((path) => `"${readablePath(path)}"`);
  return named.join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
