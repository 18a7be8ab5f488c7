import type { Settings } from '../../config/settings.js';
import { safeTags } from '../../markup/index.js';
import { looksGarbled } from '../../text/encoding.js';
import type { Renaming } from '../planning/Renaming.js';
import type { OldConfig } from '../reading/config-inc.js';
import { pictureAddress } from '../reading/site-files.js';
import { pageText } from './old-text.js';
import { tagsIn } from './properties.js';

/** The settings by which an installation's pages are read. */
export type Dialect = Pick<Settings, 'legacyEncoding' | 'allowedTags' | 'interwiki'>;

/** Those of the installation and those of the wiki, since the pages may end up under either. */
export function dialectOf(config: OldConfig | undefined, settings: Settings): Dialect {
  const targets = [...(config?.mIWiki ?? [])].filter(([, value]) => typeof value === 'string');
  return {
    legacyEncoding: settings.legacyEncoding,
    allowedTags: [...settings.allowedTags, ...tagsIn(String(config?.mProp.get('AllowedTags')))],
    interwiki: { ...(Object.fromEntries(targets) as Dialect['interwiki']), ...settings.interwiki },
  };
}

/** A page file's text in the wiki, and the reasons why it may not read as it did. */
export function convertPage(
  stored: Buffer,
  renaming: Renaming,
  { legacyEncoding, allowedTags, interwiki }: Dialect,
): { text: string; doubts: string[] } {
  const { text, isFaithful } = pageText(stored, allowedTags, legacyEncoding);
  const raw = stored.toString('latin1');
  // PWP's editor stored any other `<` as an entity, or dropped the tag.
  const tags = raw.match(/(?<=<\/)[a-z][a-z\d]*(?=>)|(?<=<)(?:br|hr|img)\b/gi) ?? [];
  const isShown = (tag: string): boolean => allowedTags.includes(tag) && safeTags.has(tag);
  const doubts = {
    'does not look like Windows-1252, and so is garbled; set legacyEncoding, and import into a new wiki':
      looksGarbled(stored, legacyEncoding),
    'has an entity where no escape can stand, such as in a link, and may read otherwise':
      !isFaithful,
    'has HTML that is unsafe or not in allowedTags, which now shows as text': tags.some(
      (tag) => !isShown(tag.toLowerCase()),
    ),
    'links to a picture in ../img/, which is not served; upload it, and change the link':
      raw.search(pictureAddress) >= 0,
  };
  return {
    text: renaming.relink(text, interwiki),
    doubts: Object.entries(doubts).flatMap(([doubt, applies]) => (applies ? doubt : [])),
  };
}
