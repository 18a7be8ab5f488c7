import { audit } from '../../accounts/audit.js';
import { rights, type Access, type Rule } from '../../config/access.js';
import type { Settings } from '../../config/settings.js';
import type { Changes, SettingsFile } from '../../config/SettingsFile.js';
import { Refusal } from '../../Refusal.js';
import type { Wiki } from '../Wiki.js';

/** Changes settings in their file, and logs who changed the rights. */
export async function changeSettings(
  wiki: Wiki,
  changesTo: (settings: Settings) => Changes,
  by?: string,
): Promise<void> {
  const before = wiki.settings.access;
  await settingsFileOf(wiki).set(changesTo);
  await auditRights(wiki, before, by);
}

/** Logs how the rights differ from what they were. */
export async function auditRights(
  wiki: Wiki,
  before: Access,
  by = wiki.rights.user?.name ?? '',
): Promise<void> {
  for (const what of differences(before, wiki.settings.access)) {
    await audit(wiki.settings, by, what, wiki.log);
  }
}

/** The file in which settings can be changed. */
export function settingsFileOf({ store }: Wiki): SettingsFile {
  if (store.editable) return store.editable;
  throw new Refusal('forbidden', 'This server was started without a settings file.');
}

/** Has a server take on what changes in its settings file. */
export function followSettings(wiki: Wiki, file: SettingsFile): void {
  wiki.store.editable = file;
  file.onChange((settings) => wiki.store.reconfigure(settings));
}

/** Takes on a change that was made to that file by hand, if there is one. */
export function refreshSettings({ store }: Wiki): Promise<void> | undefined {
  return store.editable?.refresh();
}

function differences(before: Access, after: Access): string[] {
  const [old = [], now = []] = [before, after].map(({ rules = [] }) => rules.map(ruleInWords));
  return [
    ...(['read', 'write'] as const)
      .filter((key) => before[key] !== after[key])
      .map((key) => `Set access.${key} to ${after[key] ?? 'the default'}.`),
    ...old.filter((rule) => !now.includes(rule)).map((rule) => `Removed the rule ${rule}.`),
    ...now.filter((rule) => !old.includes(rule)).map((rule) => `Added the rule ${rule}.`),
  ];
}

function ruleInWords(rule: Rule): string {
  const parts = rights.flatMap((right) =>
    rule[right] ? `${right}: [${rule[right].join(', ')}]` : [],
  );
  return `"${rule.path}" (${parts.join('; ')})`;
}
