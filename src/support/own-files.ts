// Where the program's own files are. Both folders lie beside `src/`, from which the tests run it.
import { fileURLToPath } from 'node:url';

/** The built-in templates and starter pages. */
export const templatesFolder = fileURLToPath(new URL('../../templates', import.meta.url));

/** Something that the build makes. */
export function builtFile(path: string): string {
  return fileURLToPath(new URL(`../../dist/${path}`, import.meta.url));
}
