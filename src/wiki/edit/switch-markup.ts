import { sourceFrom } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Oid } from '../../git/types.js';
import { formatOf, withoutEnding } from '../../links/endings.js';
import type { Converted, Format } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import { existingPage } from '../look-up.js';
import { readPageText } from '../page-bytes.js';
import { LiveSite } from '../read/LiveSite.js';
import { versionSeen } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import { convertText } from './convert.js';
import { checkRoom } from './new-path.js';
import type { Note } from './note.js';
import { OpenPage } from './OpenPage.js';
import { relocate } from './relocate.js';

/** What a page would be in the other markup. */
export interface SwitchPlan extends Converted {
  readonly name: string;
  readonly to: Format;
  readonly base: Oid;
}

/** A page that is to be in a markup. With `base`, it must not have changed since. */
export interface Switch extends Note {
  readonly name: string;
  readonly to: Format;
  readonly base?: string | undefined;
}

const markupNames = { pwp: 'PWP markup', md: 'Markdown' };

/** What a switch would give, and how that would look. Nothing is written. */
export async function planSwitch(wiki: Wiki, name: string): Promise<SwitchPlan & { html: string }> {
  const tables = await wiki.tables();
  const plan = await planOf(wiki, tables, name);
  const site = new LiveSite(wiki.addresses, { wiki, tables });
  const source = sourceFrom({ name: plan.name, path: `${plan.name}.${plan.to}` }, plan.text);
  return { ...plan, html: await site.inset(source, wiki.settings) };
}

/** Converts a page and gives its file the other ending, in one commit that its history and links follow. */
export function switchMarkup(
  wiki: Wiki,
  request: Switch,
): Promise<{ revision: Oid; losses: readonly string[] }> {
  return wiki.write(async (write) => {
    const { tables } = write;
    const file = existingPage(tables, request.name);
    const { name } = file;
    if (formatOf(file.path) === request.to) return { revision: file.revision, losses: [] };
    const { base = file.revision } = request;
    if ((await versionSeen(wiki, tables, file, base))?.oid !== file.blob) {
      throw new Refusal(
        'conflict',
        `"${name}" has changed meanwhile, so look at the result again.`,
      );
    }
    const path = `${withoutEnding(file.path)}.${request.to}`;
    checkRoom(tables, path, file.path);

    const { text, losses } = await planOf(wiki, tables, name);
    const page = await OpenPage.read(wiki, write, file);
    const moves = [{ file, to: { ...file, path } }];
    const others = await relocate(wiki, write, { moves, redirects: true });
    const edits = [...others.filter((edit) => edit.path !== path), await page.edit(text, path)];
    const subject = `Switch ${name} to ${markupNames[request.to]}`;
    return {
      revision: await write.commit(edits, { ...request, renamedFrom: name }, subject),
      losses,
    };
  });
}

async function planOf(wiki: Wiki, tables: Tables, typed: string): Promise<SwitchPlan> {
  const file = existingPage(tables, typed);
  const [{ name }, from] = [file, formatOf(file.path)];
  const to = from === 'pwp' ? 'md' : 'pwp';
  const text = await readPageText(wiki, file);
  const converted = await convertText(wiki, tables, { text, from, to, page: name });
  return { ...converted, name, to, base: file.revision };
}
