import { fileURLToPath } from 'node:url';

/** The built-in templates and starter pages. They lie beside both `src/` and `dist/`. */
export const templatesFolder = fileURLToPath(new URL('../templates', import.meta.url));

/** The style sheets and scripts that the build makes from `src/browser/`. */
export const bundleFolder = fileURLToPath(new URL('../dist/static', import.meta.url));
