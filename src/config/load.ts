import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { Refusal } from '../Refusal.js';
import { isLoopback } from './exposure.js';
import { defaultFile, keysAt, settingsSchema, type Settings } from './settings.js';
import {
  environmentSources,
  fileSource,
  flagSources,
  readSettingsFile,
  type SettingsSource,
} from './sources.js';
import { valueAt, type KeyPath, type YamlFile } from './YamlFile.js';

/** What a command was told about its settings. */
export interface SettingsRequest {
  /** The settings file. Without one, `config.yaml` in the current folder is read if it is there. */
  readonly file?: string | undefined;
  readonly environment?: NodeJS.ProcessEnv;
  readonly flags?: Readonly<Record<string, string | undefined>>;
}

/** Their values may hold a password, and so stand in no error. */
const secretSections = ['secret', 'remote', 'oidc', 'mail', 'webhooks'];
const pathKeys = ['repo', 'usersFile', 'logo', 'stylesheet', 'templates'] as const;

/** Reads and checks the settings. Flags beat the environment, which beats the file. */
export async function loadSettings(request: SettingsRequest): Promise<Settings> {
  const file = fileOf(request);
  return settingsFrom(request, file === undefined ? undefined : await readSettingsFile(file));
}

/** The same, for a file that has been read. */
export function settingsFrom(request: SettingsRequest, file: YamlFile | undefined): Settings {
  const { environment = {}, flags = {} } = request;
  const fromFile = file && fileSource(file);
  const sources = [
    ...(fromFile ? [fromFile] : []),
    ...environmentSources(environment),
    ...flagSources(flags),
  ];
  for (const source of sources) check(source);

  const settings = settingsSchema.parse(sources.map((each) => each.values).reduce(overlay, {}));
  const absolute = (path: string, ...keys: KeyPath): string => {
    const source = sources.findLast((each) => valueAt(each.values, keys) !== undefined);
    return resolve((source ?? fromFile)?.folder ?? '.', path);
  };
  for (const key of pathKeys) {
    const path = settings[key];
    if (path !== undefined) settings[key] = absolute(path, key);
  }
  const { url } = settings.remote;
  // To git, an address with a colon before any slash is a URL or `host:path`.
  if (url !== undefined && !/^[^/]*:/.test(url)) {
    settings.remote.url = absolute(url, 'remote', 'url');
  }
  checkWhole(settings);
  return settings;
}

/** The settings file that a request means, if there is one. */
export function fileOf({ file }: SettingsRequest): string | undefined {
  return file ?? (existsSync(defaultFile) ? defaultFile : undefined);
}

function checkWhole({ proxy, mail, oidc: { issuer, clientId } }: Settings): void {
  const refuse = (message: string): never => {
    throw new Refusal('bad_settings', message);
  };
  if (proxy.userHeader !== undefined && proxy.addresses.length === 0) {
    refuse(
      'proxy.userHeader needs proxy.addresses: the addresses from which that header is believed.',
    );
  }
  if (mail.url !== undefined && mail.from === undefined) refuse('mail.url needs mail.from.');
  if ((issuer === undefined) !== (clientId === undefined)) {
    refuse('Sign-on needs both oidc.issuer and oidc.clientId.');
  }
  if (issuer && new URL(issuer).protocol === 'http:' && !isLoopback(new URL(issuer).hostname)) {
    refuse('oidc.issuer must start with https://, unless the provider is on this machine.');
  }
}

function check(source: SettingsSource): void {
  const issues = settingsSchema.safeParse(source.values).error?.issues ?? [];
  const [issue] = issues;
  if (issue) throw new Refusal('bad_settings', describe(issue, source));
}

function describe(issue: z.core.$ZodIssue, source: SettingsSource): string {
  if (issue.code === 'unrecognized_keys') {
    const [key = ''] = issue.keys;
    const path = [...issue.path, key];
    return `${source.locate(path)}: there is no setting "${nameOf(path)}". ${suggest(key, issue.path)}`;
  }
  const value = valueAt(source.values, issue.path);
  const isSecret = secretSections.includes(String(issue.path[0]));
  const shown = typeof value === 'string' && !isSecret ? `, not "${value}"` : '';
  return `${source.locate(issue.path)}: ${nameOf(issue.path) || 'the file'} ${issue.message}${shown}.`;
}

function suggest(key: string, section: KeyPath): string {
  const known = keysAt(section);
  const nearest = closest(key, known);
  return distance(key.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, key.length / 3)
    ? `Did you mean "${nearest}"?`
    : `The settings here are: ${known.join(', ')}.`;
}

function nameOf(path: KeyPath): string {
  return path.filter((key) => typeof key === 'string').join('.');
}

function overlay(lower: unknown, upper: unknown): unknown {
  if (!isMapping(lower) || !isMapping(upper)) return upper;
  const merged = Object.entries(upper).map(([key, value]) => [key, overlay(lower[key], value)]);
  return { ...lower, ...Object.fromEntries(merged) };
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
