import type { Command } from 'commander';
import { loadSettings, type SettingsRequest } from '../config/load.js';
import type { Settings } from '../config/settings.js';

type Flags = Partial<Record<'config' | 'repo' | 'host' | 'port', string>>;

/** Where a command's settings come from: its flags, the environment and the file. */
export function settingsRequest(command: Command): SettingsRequest {
  const { config, repo, host, port } = command.optsWithGlobals<Flags>();
  const fromEnvironment = process.env.PWP_CONFIG === '' ? undefined : process.env.PWP_CONFIG;
  return { file: config ?? fromEnvironment, environment: process.env, flags: { repo, host, port } };
}

/** A command's settings. */
export function settingsOf(command: Command): Promise<Settings> {
  return loadSettings(settingsRequest(command));
}
