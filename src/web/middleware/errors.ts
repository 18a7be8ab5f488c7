import { asRefusal, hasCode } from '../../failures.js';
import type { Log } from '../../log.js';
import type { RefusalCode } from '../../Refusal.js';
import { fieldsOf } from '../body.js';
import type { Context, Step } from '../context.js';

const statuses: Record<RefusalCode, number> = {
  bad_request: 400,
  bad_name: 400,
  bad_revision: 400,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  exists: 409,
  conflict: 409,
  uncommitted: 409,
  too_large: 413,
  bad_settings: 500,
  bad_repository: 500,
  busy: 503,
  disk_full: 507,
};

const internal = {
  code: 'internal',
  message: 'Something went wrong in the server. Its log has the details.',
};

/** The one exit for errors: JSON for the API, a line for git, and for a browser a page with what was typed. */
export function errors(log: Log): Step {
  return async (ctx, next) => {
    try {
      await next();
    } catch (err) {
      const refusal = asRefusal(err);
      const status = refusal ? statuses[refusal.code] : 500;
      if (status >= 500 && ctx.writable) log[refusal ? 'warn' : 'error']({ err, path: ctx.path });
      if (status === 503) ctx.set('Retry-After', '2');
      const { code, message } = refusal ?? internal;
      const { form } = ctx.state;
      ctx.status = status;
      if (ctx.path.startsWith('/api/')) ctx.body = { error: { code, message } };
      else if (ctx.path.startsWith('/wiki.git/')) ctx.body = `${message}\n`;
      else if (form) ctx.show(form.name, { ...form.data, problem: message }, status);
      else ctx.show('error', { status, problem: message, typed: await typedText(ctx) }, status);
    }
  };
}

/** Logs what fails once an answer has begun, unless it is only that the client has gone. */
export function logLateErrors(log: Log): (err: unknown) => void {
  const departures = [
    'ECONNRESET',
    'EPIPE',
    'ERR_STREAM_PREMATURE_CLOSE',
    'HPE_INVALID_EOF_STATE',
    'ABORT_ERR',
  ];
  return (err) => {
    if (!hasCode(err, ...departures)) log.error({ err });
  };
}

async function typedText(ctx: Context): Promise<string> {
  if (!ctx.is('urlencoded')) return '';
  const { text } = await fieldsOf(ctx).catch(() => ({ text: undefined }));
  return typeof text === 'string' ? text : '';
}
