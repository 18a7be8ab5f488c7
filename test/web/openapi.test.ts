import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { everyRoute } from '../support/routes.js';
import { serve } from '../support/serve.js';

/** Answers may gain fields in later releases, but must have none today that the description lacks. */
const closed = (schema: object) =>
  JSON.parse(JSON.stringify(schema), (_, value) =>
    value?.type === 'object' && value.properties
      ? { ...value, additionalProperties: false }
      : value,
  );

test('every route of the API is described, and its real requests and answers fit the description', async () => {
  const report = '<!-- report: kind=names&q= -->\n<!-- end of report -->\n';
  const { web, wiki, repo } = await serve({
    'A.md': `---\ntitle: First\ntags: [x]\n---\nwalrus [[T/B]]\n\n## Part\n\n- [ ] zebra\n\n${report}`,
    'T/B.md': 'b',
    'Templates/M.md': 'm',
  });
  const description = await web.json('openapi.json');
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const fits = (schema: object, value: unknown, label: string) =>
    expect(ajv.validate(closed(schema), value) || ajv.errorsText(), label).toBe(true);
  const answered = new Set<string>();

  async function ask(
    method: string,
    path: string,
    given: Record<string, unknown> = {},
    body?: object | string,
  ) {
    const label = `${method} ${path}`;
    const { parameters, requestBody, responses } = description.paths[path][method.toLowerCase()];
    const properties = Object.fromEntries(parameters.map(({ name, schema }) => [name, schema]));
    fits(
      {
        type: 'object',
        properties,
        required: parameters.filter((each) => each.required).map(({ name }) => name),
      },
      given,
      label,
    );
    if (typeof body === 'object') fits(requestBody.content['application/json'].schema, body, label);

    const query = Object.entries(given).filter(([key]) => !path.includes(`{${key}}`));
    const address = `${path.replace(/\{(\w+)\}/g, (_, key) => String(given[key]))}?${new URLSearchParams(query)}`;
    const { status, json } = await web.request(address, {
      method,
      body: typeof body === 'object' ? JSON.stringify(body) : body,
    });
    if (status < 300) answered.add(label);
    const schema =
      status < 300
        ? responses[status].content?.['application/json'].schema
        : description.components.schemas.Refusal;
    if (path !== '/api/openapi.json') fits(schema ?? { not: { type: 'object' } }, json, label);
    return json;
  }

  const [a, b] = [{ name: 'A' }, { name: 'T/B' }];
  await ask('PUT', '/api/pages/{name}', b, { text: 'no base' });
  await ask('GET', '/api/pages/{name}', { name: 'None' });
  const { revision: hash } = await ask('PUT', '/api/pages/{name}', b, {
    text: 'c',
    base: repo.head,
    minor: true,
  });
  await ask('POST', '/api/revert/{hash}', { hash });
  await ask('POST', '/api/commit', {}, { changes: [{ name: 'C', text: 'c' }] });
  await ask('POST', '/api/quickedit/{name}', b, { text: 'more', mode: 'prepend' });
  await ask('POST', '/api/task/{name}', a, { task: 0 });
  await ask('POST', '/api/refresh/{name}', a);
  await ask('POST', '/api/copy/{name}', b, { to: 'D' });
  await ask('POST', '/api/rename/{name}', { name: 'D' }, { to: 'E' });
  await ask('POST', '/api/markup/{name}', { name: 'E' }, { to: 'pwp' });
  await ask('POST', '/api/move', {}, { from: 'T', to: 'U' });
  for (const name of ['C', 'E']) await ask('DELETE', '/api/pages/{name}', { name });
  await ask('POST', '/api/restore/{name}', { name: 'C' });
  for (const name of ['f', 'g']) {
    await ask('PUT', '/api/files/{name}', { name, format: 'md', overwrite: false }, 'bytes');
  }
  await ask('DELETE', '/api/files/{name}', { name: 'g' });
  await ask('POST', '/api/convert', {}, { text: '<b>a</b>', from: 'html', to: 'md' });
  await ask('POST', '/api/preview', {}, { text: '{{title: T}}' });

  const proposal = (name: string) =>
    ask('POST', '/api/proposals', {}, { title: name, changes: [{ name, text: 'p' }] });
  const [one, other] = [await proposal('P'), await proposal('Q'), await proposal('R')];
  await ask('POST', '/api/proposals/{id}', one, { changes: [{ name: 'P', text: 'q' }] });
  await ask('POST', '/api/proposals/{id}/accept', one, {
    head: (await ask('GET', '/api/proposals/{id}', one)).head,
  });
  await ask('POST', '/api/proposals/{id}/decline', other);
  await ask('POST', '/api/proposals/{id}/comments', one, { text: 'hm' });
  await ask('GET', '/api/proposals/{id}/comments', one);
  await ask(
    'POST',
    '/api/comment/{id}',
    await ask('POST', '/api/comments/{name}', a, { text: 'hm', quote: 'walrus' }),
    { action: 'resolve' },
  );

  for (const list of ['pages', 'recent', 'trash', 'tags', 'tree', 'files', 'proposals']) {
    await ask('GET', `/api/${list}`, { limit: 2 });
  }
  for (const each of ['pages', 'history', 'diff', 'backlinks', 'excerpt', 'comments']) {
    await ask('GET', `/api/${each}/{name}`, a);
  }
  for (const each of ['search', 'names', 'switcher', 'links']) {
    for (const q of ['zebre', 'first']) await ask('GET', `/api/${each}`, { q });
  }
  await ask('GET', '/api/new-name', { title: 'A' });
  await ask('GET', '/api/template/{template}', { template: 'Templates/M' });
  await ask('GET', '/api/openapi.json');

  const routes = everyRoute(wiki).filter(({ pattern }) => pattern.startsWith('/api/'));
  expect([...answered].sort()).toEqual(
    routes
      .map(({ method, pattern }) => `${method} ${pattern.replace(/[*:](\w+)/g, '{$1}')}`)
      .sort(),
  );
  expect(
    description.paths['/api/pages/{name}'].put.requestBody.content['application/json'].schema,
  ).toMatchObject({
    required: ['text'],
    properties: { text: { type: 'string' }, format: { enum: ['pwp', 'md'] } },
  });
});
