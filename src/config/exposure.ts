// Settings that are each valid, but together would lay the wiki open.
import { BlockList, isIP } from 'node:net';
import { resolve } from 'node:path';
import { Refusal } from '../Refusal.js';
import { programFolders } from '../support/own-files.js';
import { realPath, wayDown } from '../support/real-path.js';
import { defaultFile, type Settings } from './settings.js';

/** Tells whether an IP address is among some addresses and ranges, such as `10.0.0.0/8`. */
export function addressMatcher(ranges: readonly string[]): (address: string) => boolean {
  const list = new BlockList();
  const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');
  for (const range of ranges) {
    const [address = '', bits] = range.split('/');
    if (bits === undefined) list.addAddress(address, familyOf(address));
    else list.addSubnet(address, Number(bits), familyOf(address));
  }
  return (address) => isIP(address) !== 0 && list.check(address, familyOf(address));
}

/** Whether a host name or address can only mean this machine. */
export function isLoopback(host: string): boolean {
  return /^(?:(?:.+\.)?localhost\.?|(?:::ffff:)?127(?:\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/** Whether a file is in a folder. In the wiki's, anyone who can clone can read it. */
export function isIn(folder: string, path: string): boolean {
  return wayDown(realPath(folder), realPath(path)) !== undefined;
}

/** The files and folders that say what the server runs and whom it lets in, now or at its next start. */
export function controllingFiles(settings: Settings, settingsFile = defaultFile): string[] {
  const { repo, usersFile, templates = [] } = settings;
  // One inside the wiki is never read.
  const users = isIn(repo, usersFile) ? [] : usersFile;
  return [settingsFile, users, templates, programFolders()].flat().map((file) => resolve(file));
}

/** Refuses to let a network write anonymously, unless the settings ask for that. */
export function checkListening({ host, access }: Settings): void {
  if (isLoopback(host) || access.write !== undefined || access.read === 'users') return;
  throw new Refusal(
    'bad_settings',
    `On ${host}, anyone who can reach this machine could edit the wiki. Say who may: set access.write to users (and run pwp user add), to nobody, or to anyone if that is what you want.`,
  );
}

/** Refuses a users file that an editor could read or replace. */
export function checkUsersFile(settings: Settings): void {
  if (!isIn(settings.repo, settings.usersFile)) return;
  throw new Refusal(
    'bad_settings',
    `The users file ${settings.usersFile} is inside the wiki's folder, where a push could replace it. Set usersFile to a path outside it.`,
  );
}
