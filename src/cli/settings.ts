import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { loadSettings, type SettingsRequest } from '../config/load.js';
import { defaults, type Settings } from '../config/settings.js';

type Flags = Partial<Record<'config' | 'repo' | 'host' | 'port', string>>;

/** Where a command's settings come from: its flags, the environment and the file. */
export function settingsRequest(command: Command): SettingsRequest {
  const { config, repo, host, port } = command.optsWithGlobals<Flags>();
  const fromEnvironment = process.env.PWP_CONFIG === '' ? undefined : process.env.PWP_CONFIG;
  return { file: config ?? fromEnvironment, environment: process.env, flags: { repo, host, port } };
}

/** Like `settingsOf`; but in a clone, with nothing said about where the wiki is, it is the clone. */
export async function settingsForReading(command: Command): Promise<Settings> {
  const request = settingsRequest(command);
  const settings = await loadSettings(request);
  const isUnsaid =
    !request.flags?.repo && !process.env.PWP_REPO && settings.repo === resolve(defaults.repo);
  const isInClone = isUnsaid && !existsSync(settings.repo) && existsSync('.git');
  return isInClone ? { ...settings, repo: process.cwd() } : settings;
}

/** A command's settings. */
export function settingsOf(command: Command): Promise<Settings> {
  return loadSettings(settingsRequest(command));
}
