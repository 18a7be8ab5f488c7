// The catalog knows where each link leads in the whole wiki. For someone who cannot see that place, the
// link must lead where it would if the place did not exist: to another page, or to one that is wanted.

import { keysOfFolders } from '../../links/claims.js';
import { Resolver } from '../../links/Resolver.js';
import { inSlices } from '../../support/batches.js';
import { answerTo, type Answer } from '../answer.js';
import type { Parameters, Questions } from '../Connection.js';
import { ClaimTable } from '../tables/ClaimTable.js';

/** Such a link, with its answer in sight. */
export interface Stray extends Answer {
  readonly source: string;
  readonly link: string;
}

/** The links in sight whose answers depend on something that is not. */
export async function straysIn(db: Questions): Promise<Stray[]> {
  if (!db.isNarrowed) return [];
  const list = (sql: string, parameters?: Parameters): unknown =>
    JSON.parse(db.text(sql, parameters));
  const unseen = list('SELECT json_group_array(json_array(name, path)) FROM unseen') as [
    string,
    string,
  ][];
  const folders = new Set(unseen.flatMap(([name]) => keysOfFolders(name)));
  const links = list(
    `SELECT json_group_array(json_array(source, link)) FROM (
      SELECT source, link FROM links WHERE path IN (SELECT value FROM json_each(:paths)) UNION
      SELECT source, link FROM links WHERE key IN (SELECT value FROM json_each(:folders)))`,
    {
      paths: JSON.stringify(unseen.map(([, path]) => path)),
      folders: JSON.stringify([...folders]),
    },
  ) as [string, string][];

  const resolver = new Resolver(new ClaimTable(db));
  return inSlices(links, ([source, link]) => ({
    source,
    link,
    ...answerTo(source, link, resolver),
  }));
}
