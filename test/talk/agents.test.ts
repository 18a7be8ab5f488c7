import { fileURLToPath } from 'node:url';
import { Client as Agent, StreamableHTTPClientTransport } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished, test } from 'vitest';
import { addingToken, newToken, revokingToken } from '../../src/accounts/tokens.js';
import { changeAccounts } from '../../src/accounts/users-file.js';
import { bearer, rules, serveTeam } from '../support/team.js';

const pages = {
  'Home.md': '[[Plan]] walrus',
  'Team/Plan.md': '---\ntitle: Our [plan]\n---\none\n',
  'HR/Pay.md': 'walrus [[Plan]]',
};
const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

const roads = {
  http: ({ web }, token: string) =>
    new StreamableHTTPClientTransport(new URL('mcp', web.address), {
      requestInit: { headers: { authorization: `Bearer ${token}` } },
    }),
  stdio: ({ file, repo }, token: string) =>
    new StdioClientTransport({
      command: process.execPath,
      args: [main, 'mcp', '--config', file, '--repo', repo.dir],
      env: { ...process.env, PWP_TOKEN: token },
    }),
};

test.each([
  ['http', 'legacy'],
  ['http', 'auto'],
  ['stdio', 'legacy'],
])("over %s (%s), an agent has its token's rights and no more", async (road, mode) => {
  const team = await serveTeam(pages, { access: { read: 'users', rules } });
  const connect = async (token: string) => {
    const agent = new Agent({ name: 'test', version: '1' }, { versionNegotiation: { mode } });
    await agent.connect(roads[road](team, token));
    onTestFinished(() => agent.close());
    const use = async (name: string, given: object) => {
      const { isError, content, structuredContent } = await agent.callTool({
        name,
        arguments: given,
      });
      return isError ? Promise.reject(new Error(content[0].text)) : structuredContent;
    };
    return { use, tools: (await agent.listTools()).tools.map(({ name }) => name) };
  };

  const writer = await connect(team.tokens.eve);
  expect(writer.tools).toEqual([
    'search',
    'tree',
    'read',
    'history',
    'backlinks',
    'edit',
    'propose',
  ]);
  expect(await writer.use('search', { query: 'walrus' })).toMatchObject({
    results: [{ name: 'Home' }],
  });
  expect(await writer.use('tree', {})).toMatchObject({
    entries: [{ name: 'Home' }, { name: 'Team' }],
  });
  expect(await writer.use('backlinks', { name: 'Team/Plan' })).toEqual({
    pages: [{ name: 'Home' }],
  });
  await expect(writer.use('read', { name: 'HR/Pay' })).rejects.toThrow('There is no page');
  const { revision: base, text } = await writer.use('read', { name: 'Team/Plan' });
  await expect(writer.use('edit', { name: 'Team/Plan', text: 'blind' })).rejects.toThrow(
    'names no base',
  );
  await writer.use('edit', {
    name: 'Team/Plan',
    text: `${text}two\n`,
    base,
    summary: 'By an agent',
  });
  expect(await writer.use('history', { name: 'Team/Plan' })).toMatchObject({
    revisions: [{ author: 'eve', summary: 'By an agent' }, {}],
  });

  const token = newToken();
  await changeAccounts(team.usersFile, addingToken('ada', token, { scope: 'propose' }));
  const proposer = await connect(token);
  await expect(proposer.use('edit', { name: 'New', text: 'new' })).rejects.toThrow();
  const { id } = await proposer.use('propose', {
    title: 'An idea',
    changes: [{ name: 'New', text: 'new' }],
  });
  const { head } = await team.eve.json(`proposals/${id}`);
  expect(
    (await bearer(team.web, token).api('POST', `proposals/${id}/accept`, { head })).status,
  ).toBe(403);
  expect(team.repo.log()).toEqual(['By an agent', 'First']);
  await changeAccounts(team.usersFile, revokingToken(token));
  await expect(proposer.use('tree', {})).rejects.toThrow();
});

test("/mcp takes no request from another site's page, and /llms.txt lists what its reader may read", async () => {
  const { web, hana } = await serveTeam(pages);
  expect(
    (
      await web.request('mcp', {
        method: 'POST',
        headers: { origin: 'https://example.com' },
        body: '{}',
      })
    ).status,
  ).toBe(403);
  expect((await web.get('llms.txt')).text).toBe(
    `# My wiki\n\n## Pages\n\n- [Home](${web.address}raw/Home.md)\n\n## Team\n\n- [Our \\[plan\\]](${web.address}raw/Team/Plan.md)\n`,
  );
  expect((await hana.get('llms.txt')).text).toContain('HR/Pay.md');
});
