import { Templates } from '../../src/views/Templates.js';
import { needOf } from '../../src/web/access/guards.js';
import { createRouter } from '../../src/web/router.js';
import type { Wiki } from '../../src/wiki/Wiki.js';

/** Every route in the router's own table, with its parameters still in its address. */
export function everyRoute(wiki: Wiki) {
  return createRouter(new Templates(wiki.settings)).stack.flatMap(({ path, methods, stack }) =>
    methods
      .filter((method) => method !== 'HEAD')
      .map((method) => ({
        method,
        pattern: typeof path === 'string' ? path : '/old/run.php',
        need: needOf(stack[0]),
      })),
  );
}
