import type { Step } from '../context.js';

// Pages may show images from anywhere. All else comes from the wiki, and nothing runs inline.
const policy = [
  "default-src 'self'",
  'img-src * data:',
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'self'",
].join('; ');

/** The headers that every answer starts with. */
export function headers(): Step {
  return (ctx, next) => {
    ctx.res.setHeader('Content-Security-Policy', policy);
    ctx.res.setHeader('X-Content-Type-Options', 'nosniff');
    ctx.res.setHeader('Referrer-Policy', 'same-origin');
    ctx.res.setHeader('Cache-Control', 'private, no-cache');
    return next();
  };
}
