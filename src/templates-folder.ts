import { fileURLToPath } from 'node:url';

/** The built-in templates, styles and starter pages. They lie beside both `src/` and `dist/`. */
export const templatesFolder = fileURLToPath(new URL('../templates', import.meta.url));
