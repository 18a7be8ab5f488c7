// Where the program's own files are. Both folders lie beside `src/`, from which tests can run it too.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The built-in templates and starter pages. */
export const templatesFolder = fileURLToPath(new URL('../../templates', import.meta.url));

/** What the package says of itself. */
export function manifest(): Record<'name' | 'version' | 'description', string> {
  return JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
  ) as ReturnType<typeof manifest>;
}

/** Something that the build makes. */
export function builtFile(path: string): string {
  return fileURLToPath(new URL(`../../dist/${path}`, import.meta.url));
}

/** All that goes into the running program, or into its next build. */
export function programFolders(): string[] {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const parts = 'dist templates node_modules src scripts package.json package-lock.json .npmrc';
  const installed = /^.*?[/\\]node_modules(?=[/\\])/.exec(root)?.[0];
  return installed === undefined ? parts.split(' ').map((part) => root + part) : [installed];
}
