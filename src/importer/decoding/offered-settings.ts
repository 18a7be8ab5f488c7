import { extname } from 'node:path';
import { Document } from 'yaml';
import { settingsSchema } from '../../config/settings.js';
import { isImage } from '../../links/endings.js';
import type { Renaming } from '../planning/Renaming.js';
import type { OldConfig, Value } from '../reading/config-inc.js';
import { pictureAddress } from '../reading/site-files.js';
import type { SourceFile } from '../reading/SourceFile.js';
import type { Remarks } from '../reporting/Remarks.js';
import { properties, type Mapping, type Setting } from './properties.js';

/** What `Config.inc` sets, as the text of a settings file. */
export interface Offer {
  readonly yaml: string | undefined;
  /** The logo, which `yaml` names in the old installation; and the same settings for a copy beside their file. */
  readonly logo?: { readonly file: SourceFile; readonly name: string; readonly yaml: string };
}

/** What the settings may refer to. */
export interface Site {
  readonly renaming: Renaming;
  readonly remarks: Remarks;
  /** The site's picture at a path, and the address of the upload that it becomes. */
  readonly pictureAt: (path: string) => SourceFile | undefined;
  readonly uploadAt: (path: string) => string | undefined;
}

type Settings = Map<string, Setting | Map<string, Setting>>;

const builtIn = 'built into the wiki';
const gridVariables = ['||--', '||', '--', '--||'];

/** The settings for these entries. Each is checked by itself, so that the whole is sure to load. */
export function offeredSettings(config: OldConfig, site: Site): Offer {
  const { renaming, remarks, pictureAt, uploadAt } = site;
  let logo: SourceFile | undefined;

  const mappers: Record<
    keyof OldConfig,
    (key: string, value: NonNullable<Value>) => Mapping | string
  > = {
    mProp: (key, value) =>
      properties.get(key)?.({
        text: typeof value === 'boolean' ? '' : String(value),
        isOn: Boolean(value) && value !== '0',
        pageNamed: (name) => renaming.pageNamed(name),
        skip: (part, reason) => remarks.skip(`mProp['${key}']${part}`, reason),
        pictureIn(html) {
          const [[, path] = []] = html.matchAll(pictureAddress);
          logo = path !== undefined && isImage(path) ? pictureAt(path) : undefined;
          return logo?.path;
        },
      }) ?? 'a setting without a counterpart',
    mVars(key, value) {
      if (gridVariables.includes(key)) return builtIn;
      const text = renaming.relink(String(value));
      return [
        ['variables', key],
        text.replace(pictureAddress, (old, path: string) => uploadAt(path) ?? old),
      ];
    },
    mIWiki: (key, value) => (key === 'file' ? builtIn : [['interwiki', key], String(value)]),
  };

  const settings: Settings = new Map();
  for (const table of ['mProp', 'mVars', 'mIWiki'] as const) {
    for (const [key, old] of config[table]) {
      const subject = `${table}['${key}']`;
      const mapping =
        old === undefined ? 'a value that only PHP can tell' : mappers[table](key, old);
      if (typeof mapping === 'string') remarks.skip(subject, mapping);
      else if (!put(settings, mapping)) {
        remarks.skip(subject, 'a value that the settings do not allow');
      }
    }
  }
  if (settings.size === 0) return { yaml: undefined };
  const yaml = yamlOf(settings);
  if (!logo) return { yaml };
  const name = `logo${extname(logo.label).toLowerCase()}`;
  return { yaml, logo: { file: logo, name, yaml: yamlOf(settings.set('logo', name)) } };
}

function yamlOf(settings: Settings): string {
  return new Document(settings).toString({ lineWidth: 0, blockQuote: false });
}

/** Gives `false` if the settings do not allow that value there. */
function put(settings: Settings, [path, value]: Mapping): boolean {
  if (value === undefined) return true;
  // The schema takes every value as text.
  const plain = value instanceof Map ? Object.fromEntries(value) : value;
  const given = typeof value === 'boolean' ? String(value) : plain;
  const values = path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), given);
  if (!settingsSchema.safeParse(values).success) return false;

  const [key = '', inner] = path;
  const known = settings.get(key);
  const section: Map<string, Setting> = known instanceof Map ? known : new Map<string, Setting>();
  settings.set(key, inner === undefined ? value : section.set(inner, value));
  return true;
}
