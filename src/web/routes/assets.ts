import { extname } from 'node:path';
import { Refusal } from '../../Refusal.js';
import type { Templates } from '../../views/Templates.js';
import { requires } from '../access/guards.js';
import type { Routes } from '../context.js';

/**
 * Mermaid needs inline styles, and draws what any editor has typed. So it runs in a frame that has no
 * origin and can reach no server, and the page takes nothing from it but pictures.
 */
function diagramPolicy(frame: Buffer): string {
  // The frame states the rest itself, as an export has no server to do so.
  const own = /"Content-Security-Policy" content="([^"]+)"/.exec(frame.toString('latin1', 0, 1000));
  return `sandbox allow-scripts; frame-ancestors 'self'; ${own?.[1] ?? "default-src 'none'"}`;
}

/** The style sheet, the icon and the scripts. Their addresses change when they do. */
export function assetRoutes(router: Routes, { assets }: Templates): void {
  router.get('/static/*name', requires('nothing'), (ctx) => {
    const asset = assets.get(ctx.params.name ?? '');
    if (!asset) throw new Refusal('not_found', 'There is nothing at this address.');
    if (ctx.query.v === asset.version) {
      ctx.set('Cache-Control', 'public, max-age=31536000, immutable');
    }
    if (asset.name === 'diagram.html') {
      ctx.set('Content-Security-Policy', diagramPolicy(asset.content));
    }
    ctx.type = extname(asset.name);
    ctx.body = asset.content;
  });
}
