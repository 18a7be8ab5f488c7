/** What a link into the wiki says in the other markup, so that it leads where it led. */

import { percentDecode } from '../../../links/addresses.js';
import { uploadFolder, withoutEnding } from '../../../links/endings.js';
import { looseKey } from '../../../links/keys.js';
import { folderOf, pathFrom } from '../../../links/paths.js';
import type { Spelling } from '../../../links/references.js';
import { spell } from '../../../links/spell.js';
import type { Conversion, Lead, WikiAim } from '../model.js';

/** The name of the upload that a link means, if it means one. */
export function uploadIn({ lead }: WikiAim): string | undefined {
  const isUpload = lead?.kind === 'file' && lead.name.startsWith(uploadFolder);
  return isUpload ? lead.name.slice(uploadFolder.length) : undefined;
}

/** The text nearest to what was typed that leads to the same place. */
export function nameFor(aim: WikiAim, spelling: Spelling, conversion: Conversion): string {
  const { typed, lead } = aim;
  const { page } = conversion;
  const kind = lead?.kind === 'file' || typed.isMedia ? 'file' : 'page';
  const whole = lead && lead.name + (lead.kind === 'list' ? '/' : '');
  const relative = whole === undefined ? [] : [pathFrom(folderOf(page.name), whole)];
  const others = whole === undefined ? [] : [whole, `/${whole}`];
  const own = ownName(aim, kind);
  const names = spelling === 'address' ? [...relative, own, ...others] : [own, ...others];
  const texts = names.flatMap((name) => spell(name, spelling, kind) ?? []);
  // Each is asked about at once, since on the thread for large pages an answer takes a further run.
  const leads = texts.map((text) => conversion.lead([{ ...typed, spelling, text }], page));
  const at = leads.findIndex((now) => areOne(now, lead));
  if (lead && leads[at]?.kind !== lead.kind) {
    conversion.losses.add(`A link to “${lead.name}” may lead elsewhere.`);
  }
  return texts[Math.max(at, 0)] ?? '';
}

/** An anchor as it can stand in double brackets. Only its letters need match. */
export function anchorInBrackets(anchor: string | undefined, space: string): string {
  return anchor ? `#${anchor.replace(/[\s[\]{}|!%<`\\]+/g, space)}` : '';
}

/** Of what is missing, a name does not say whether it is a page or a file. */
function areOne(a: Lead | undefined, b: Lead | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.exists !== b.exists) return false;
  return a.exists ? a.name === b.name && a.kind === b.kind : looseKey(a.name) === looseKey(b.name);
}

/** What was typed, without what belongs to its spelling. */
function ownName({ typed: { spelling, text }, lead }: WikiAim, kind: 'page' | 'file'): string {
  const name = percentDecode(text);
  if (spelling.startsWith('upload')) return uploadFolder + name;
  if (kind === 'file') return name;
  if (spelling === 'address') return name.startsWith('/') && lead ? lead.name : withoutEnding(name);
  const isSpaced = spelling === 'pwp-name' && !(lead?.exists && lead.name.includes('_'));
  return isSpaced ? name.replaceAll('_', ' ') : name;
}
