import { expect, test } from 'vitest';
import { serveTeam } from '../support/team.js';

test('the metrics are for admins, count requests by route, and name no page', async () => {
  const { web, eve, ada } = await serveTeam({ 'Plans.md': 'p', 'HR/Pay.md': 'x' });
  await eve.get('wiki/Plans');
  expect([(await web.get('metrics')).status, (await eve.get('metrics')).status]).toEqual([
    401, 403,
  ]);
  const views =
    'pwp_http_request_duration_seconds_count{method="GET",route="/wiki/*name",status="200"}';
  const { text, headers } = await ada.get('metrics');
  expect(headers.get('content-type')).toContain('version=0.0.4');
  expect(text.split('\n')).toEqual(expect.arrayContaining([`${views} 1`, 'pwp_pages 2']));
  expect(text).toContain('process_resident_memory_bytes');
  expect(text).not.toMatch(/Plans|Pay/);
  await eve.get('wiki/Plans');
  expect((await ada.get('metrics')).text).toContain(`${views} 2`);
});
