import type { Rule } from '../config/access.js';
import { uploadFolder, withoutEnding } from '../links/endings.js';
import { caseKey, looseKey } from '../links/keys.js';
import { segmentsOf } from '../links/paths.js';
import { covers, inWords } from './audience.js';
import { barePath, ruleKey } from './keys.js';
import type { Rules } from './Rules.js';

/** A page or folder, and its new name. */
export interface NameChange {
  readonly from: string;
  readonly to: string;
}

/** The rule for the new place, if a rule is about what is renamed or about something beneath it. */
export function successorOf(rule: Rule, { from, to }: NameChange): Rule | undefined {
  const path = barePath(rule.path);
  const isOfUploads = caseKey(path).startsWith(uploadFolder) && !from.startsWith(uploadFolder);
  const start = isOfUploads ? uploadFolder : '';
  const segments = segmentsOf(path.slice(start.length));
  const depth = segmentsOf(from).length;
  const above = segments.slice(0, depth).join('/');
  if (![above, withoutEnding(above)].map(looseKey).includes(looseKey(from))) return undefined;
  return { ...rule, path: start + [to, ...segments.slice(depth)].join('/') };
}

/** A sentence on the first of some names whose readers differ before and after a change, if any do. */
export function changeOfReaders(
  before: Rules,
  after: Rules,
  renamings: Iterable<NameChange>,
): string | undefined {
  for (const { from, to } of renamings) {
    const [old, now] = [
      before.audience('read', ruleKey(from)),
      after.audience('read', ruleKey(to)),
    ];
    if (covers(old, now) && covers(now, old)) continue;
    return `This changes who can read "${from}". Now: ${inWords(old)}. Afterwards: ${inWords(now)}.`;
  }
  return undefined;
}
