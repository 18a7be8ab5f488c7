import { decodeHTMLStrict } from 'entities';
import sanitizeHtml from 'sanitize-html';
import { Document } from 'yaml';
import { settingsSchema } from '../../config/settings.js';
import { textOf } from '../../text/text-file.js';
import type { Renaming } from '../planning/Renaming.js';
import { readConfigInc, type OldConfig, type Value } from '../reading/config-inc.js';
import { listFolder } from '../reading/installation.js';
import { Remarks } from '../reporting/Remarks.js';
import { typedName } from './old-text.js';

type Known = NonNullable<Value>;
type Setting = string | boolean | string[];

/** Where an entry goes in the settings, and as what. No value means that the default will do. */
type Mapping = readonly [path: readonly string[], value: Setting | undefined];

/** An entry's mapping, or else the reason why it has none. */
type Mapper = (key: string, value: Known, renaming: Renaming) => Mapping | string;

const noCounterpart = 'a setting without a counterpart';
const builtIn = 'built into the wiki';
const gridVariables = ['||--', '||', '--', '--||'];

const mappers: Readonly<Record<keyof OldConfig, Mapper>> = {
  mProp: mapProperty,
  mVars: (key, value, renaming) =>
    gridVariables.includes(key) ? builtIn : [['variables', key], renaming.relink(String(value))],
  mIWiki: (key, value) => (key === 'file' ? builtIn : [['interwiki', key], String(value)]),
};

/** The YAML for what the installation's `Config.inc` sets, if it sets anything that we have. */
export async function offeredSettings(
  root: string,
  renaming: Renaming,
  remarks: Remarks,
): Promise<string | undefined> {
  // What else the folder holds is PWP's program, and no loss.
  const aboutFolder = new Remarks();
  const files = await listFolder(root, 'conf', aboutFolder);
  const file = files.find(({ rawName }) => rawName === 'Config.inc')?.file;
  const text = file && textOf(await file.read(), renaming.legacyEncoding);
  if (text !== undefined) return settingsYaml(readConfigInc(text), renaming, remarks);
  remarks.skip('conf/Config.inc', 'missing, or not an ordinary file');
  return undefined;
}

/** The YAML for these entries. Each is checked by itself, so that the whole is sure to load. */
export function settingsYaml(
  config: OldConfig,
  renaming: Renaming,
  remarks: Remarks,
): string | undefined {
  const settings = new Map<string, Setting | Map<string, Setting>>();
  for (const table of ['mProp', 'mVars', 'mIWiki'] as const) {
    for (const [key, old] of config[table]) {
      const subject = `${table}['${key}']`;
      const mapping =
        old === undefined ? 'a value that only PHP can tell' : mappers[table](key, old, renaming);
      if (typeof mapping === 'string') {
        remarks.skip(subject, mapping);
        continue;
      }
      const [path, value] = mapping;
      if (value === undefined) continue;
      if (isValid(path, value)) put(settings, path, value);
      else remarks.skip(subject, 'a value that the settings do not allow');
    }
  }
  if (settings.size === 0) return undefined;
  return new Document(settings).toString({ lineWidth: 0, blockQuote: false });
}

function mapProperty(key: string, value: Known, renaming: Renaming): Mapping | string {
  const text = typeof value === 'boolean' ? '' : String(value);
  // As PHP sees it.
  const isOn = Boolean(value) && value !== '0';
  switch (key) {
    case 'HtmlTitle':
      return [['title'], plainText(text)];
    case 'StartPage':
      return [['startPage'], text ? renaming.pageNamed(typedName(Buffer.from(text))) : undefined];
    case 'CreateTOC':
      return [['toc'], isOn];
    case 'AllowedTags':
      return [['allowedTags'], [...new Set(text.toLowerCase().match(/(?<=<)[a-z][a-z\d]*/g))]];
    case 'Language':
      return [['language'], text.replace('_', '-') || undefined];
    case 'FooterLine':
      // As a switch, it can only mean the line with the page's dates and size.
      return typeof value === 'string' ? [['footer'], plainText(text)] : [['pageInfo'], isOn];
    case 'RemoveCommentsStatic':
      return [['export', 'keepComments'], !isOn];
    case 'ConstructionMessage':
      return [['export', 'constructionMessage'], plainText(text)];
    default:
      return noCounterpart;
  }
}

/** PWP put these texts into its pages as HTML. */
function plainText(html: string): string | undefined {
  const escaped = sanitizeHtml(html.replace(/<br\b/gi, ' $&'), { allowedTags: [] });
  return decodeHTMLStrict(escaped).replace(/\s+/g, ' ').trim() || undefined;
}

function isValid(path: readonly string[], value: Setting): boolean {
  // The schema takes every value as text.
  const given = typeof value === 'boolean' ? String(value) : value;
  const values = path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), given);
  return settingsSchema.safeParse(values).success;
}

function put(
  settings: Map<string, Setting | Map<string, Setting>>,
  [key = '', inner]: readonly string[],
  value: Setting,
): void {
  const known = settings.get(key);
  const section = known instanceof Map ? known : new Map<string, Setting>();
  settings.set(key, inner === undefined ? value : section.set(inner, value));
}
