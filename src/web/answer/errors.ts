import type { Refusal, RefusalCode } from '../../Refusal.js';
import { asRefusal, hasCode } from '../../support/failures.js';
import type { Log } from '../../support/log.js';
import type { Context, Step } from '../context.js';
import { fieldsOf } from '../request/body.js';
import { hereOf } from './addresses.js';

const statuses: Record<RefusalCode, number> = {
  bad_request: 400,
  bad_name: 400,
  bad_revision: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  missing_content: 404,
  method_not_allowed: 405,
  exists: 409,
  conflict: 409,
  changes_readers: 409,
  uncommitted: 409,
  filtered: 409,
  precondition_failed: 412,
  too_large: 413,
  unsupported_encoding: 415,
  too_many_attempts: 429,
  bad_settings: 500,
  bad_repository: 500,
  unsigned: 500,
  busy: 503,
  unreachable: 503,
  disk_full: 507,
};

const internal = {
  code: 'internal',
  message: 'Something went wrong in the server. Its log has the details.',
};

/** The HTTP status of a refusal. */
export function statusFor({ code }: Refusal): number {
  return statuses[code];
}

/** The one exit for errors: JSON for the API, a line for git, and for a browser a page with what was typed. */
export function errors(log: Log): Step {
  return async (ctx, next) => {
    try {
      await next();
    } catch (err) {
      const refusal = asRefusal(err);
      const status = refusal ? statusFor(refusal) : 500;
      if (status >= 500 && ctx.writable) log[refusal ? 'warn' : 'error']({ err, path: ctx.path });
      const { code, message } = refusal ?? internal;
      ctx.status = status;
      advise(ctx);
      if (ctx.path.startsWith('/api/') || ctx.path === '/mcp') {
        ctx.body = { error: { code, message }, ...refusal?.details };
      } else if (ctx.path.startsWith('/wiki.git/info/lfs/')) ctx.body = { message };
      // A host that is refused must learn nothing from the page frame.
      else if (ctx.path.startsWith('/wiki.git/') || ctx.state.isLocal === undefined) {
        answerPlainly(ctx, message);
      } else await showPage(ctx, message, code);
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

function advise(ctx: Context): void {
  if (ctx.status === 503) ctx.set('Retry-After', '2');
  if (ctx.status === 429) ctx.set('Retry-After', '900');
  // A browser would answer this header with a dialog of its own, from which there is no logging out.
  const isBrowser = ctx.get('Accept').includes('text/html') || ctx.get('X-Requested-With') !== '';
  if (ctx.status === 401 && !isBrowser) {
    ctx.set('WWW-Authenticate', 'Basic realm="wiki", charset="UTF-8"');
  }
}

function answerPlainly(ctx: Context, message: string): void {
  ctx.type = 'text/plain';
  ctx.body = `${message}\n`;
}

async function showPage(ctx: Context, problem: string, code: string): Promise<void> {
  const { status, state } = ctx;
  const isForm = !state.form && ctx.path !== '/files' && ctx.is('urlencoded', 'multipart');
  const fields = isForm ? await fieldsOf(ctx).catch(() => ({})) : {};
  const typed = Object.entries(fields).filter(([, value]) => typeof value === 'string');

  if (state.form) {
    ctx.show(state.form.name, { ...state.form.data, problem, problemCode: code }, status);
  } else if (status === 401 && ctx.method === 'GET') {
    ctx.show('login', { problem, next: hereOf(ctx) }, status);
  } else ctx.show('error', { status, problem, typed: Object.fromEntries(typed) }, status);
}
