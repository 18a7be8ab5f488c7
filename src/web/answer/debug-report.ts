import { traced } from '../../debug.js';
import type { Templates } from '../../views/Templates.js';
import type { Step } from '../context.js';

/** Traces each request, and ends its page with what was recorded. Only `--debug` installs this. */
export function debugReport(templates: Templates): Step {
  return (ctx, next) =>
    traced(async (trace) => {
      await next();
      if (!ctx.state.view || typeof ctx.body !== 'string') return;
      const total = trace.steps.reduce((sum, { ms }) => sum + ms, 0);
      const report = templates.render('debug', {
        ...trace,
        total,
        method: ctx.method,
        path: ctx.path,
      });
      const end = ctx.body.includes('</body>') ? ctx.body.lastIndexOf('</body>') : ctx.body.length;
      ctx.body = ctx.body.slice(0, end) + report + ctx.body.slice(end);
    });
}
