import { existsSync } from 'node:fs';
import { isIn } from '../../config/exposure.js';
import type { Settings } from '../../config/settings.js';
import { safeTags, uploadsSite } from '../../markup/index.js';

/** What is unwise in valid settings, or has no effect. None of it stops a start. */
export function warningsAbout(settings: Settings, file: string | undefined): string[] {
  const exposed = [file, settings.templates]
    .filter((path) => path !== undefined)
    .filter((path) => existsSync(path) && isIn(settings.repo, path))
    .map(
      (path) =>
        `${path} is inside the wiki's folder, so its readers can see it. The wiki takes no change to it, but a push by path or SSH could control this server.`,
    );
  const unsafe = settings.allowedTags
    .filter((tag) => !safeTags.has(tag))
    .map(
      (tag) => `allowedTags has <${tag}>, which is not among the safe tags, and so shows as text.`,
    );
  const builtIn = Object.keys(settings.interwiki)
    .filter((site) => site === uploadsSite)
    .map((site) => `interwiki.${site} has no effect: that name always means the uploads.`);
  return [...exposed, ...unsafe, ...builtIn];
}
