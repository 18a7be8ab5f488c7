import { llmsText } from '../../publish/llms.js';
import { encodeName } from '../../wiki/Addresses.js';
import { allPages } from '../../wiki/find/listing.js';
import { authorOf } from '../access/author.js';
import { requires } from '../access/guards.js';
import { publicAddress } from '../answer/addresses.js';
import type { Routes } from '../context.js';
import { fieldsOf } from '../request/body.js';

/** For language models: an index, and the Model Context Protocol over Streamable HTTP. */
export function agentRoutes(router: Routes): void {
  router.get('/llms.txt', requires('read'), async (ctx) => {
    const raw = publicAddress(ctx, 'raw/');
    const pages = (await allPages(ctx.wiki)).map((page) => ({
      ...page,
      href: raw + encodeName(page.path),
    }));
    ctx.type = 'text/plain; charset=utf-8';
    ctx.body = llmsText(ctx.wiki.settings, pages);
  });

  // No session is kept, so any server can answer any request, each with the rights of its own token.
  router.post('/mcp', requires('read'), async (ctx) => {
    const [{ createMcpHandler }, { createAgentServer }] = await Promise.all([
      import('@modelcontextprotocol/server'),
      import('../../agents/tools.js'),
    ]);
    const address = new URL(publicAddress(ctx, 'mcp'));
    const principal = { wiki: ctx.wiki, author: authorOf(ctx), origin: address.origin };
    const handler = createMcpHandler(() => createAgentServer(() => Promise.resolve(principal)));
    ctx.res.on('close', () => void handler.close());

    const headers = Object.entries(ctx.headers).flatMap(([key, value]) =>
      /^(?:accept|content-type|mcp-)/.test(key) ? [[key, String(value)] as [string, string]] : [],
    );
    const request = new Request(address, { method: 'POST', headers });
    const answer = await handler.fetch(request, { parsedBody: await fieldsOf(ctx) });
    ctx.body = answer.body;
    ctx.status = answer.status;
    for (const [key, value] of answer.headers) ctx.set(key, value);
  });
}
