import { z } from 'zod';
import { dictionariesIn, setDictionaries } from '../../config/dictionaries.js';
import type { SettingsFile } from '../../config/SettingsFile.js';
import { Refusal } from '../../Refusal.js';
import { withLf } from '../../text/text-file.js';
import { settingsFileOf } from '../../wiki/rules/change.js';
import { requires } from '../access/guards.js';
import type { Context, Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import { flag, shortText } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const lines = shortText(100_000).transform(withLf);
const formRequest = z.object({ saved: flag });
const saveRequest = z.object({ variables: lines, interwiki: lines });

/** Variables and InterWiki targets, for admins. */
export function settingsRoutes(router: Routes): void {
  function editableFile({ wiki }: Context): SettingsFile {
    if (wiki.settings.editSettings) return settingsFileOf(wiki);
    throw new Refusal(
      'forbidden',
      'To change settings here, put editSettings: true in the settings file.',
    );
  }

  router.get('/settings', requires('admin'), async (ctx) => {
    ctx.show('settings', {
      ...(await verify(formRequest, ctx)),
      ...dictionariesIn(await editableFile(ctx).read()),
    });
  });

  router.post('/settings', requires('admin'), async (ctx) => {
    const file = editableFile(ctx);
    ctx.state.form = { name: 'settings', data: await typedForm(ctx, saveRequest) };
    const typed = await verify(saveRequest, ctx);
    await file.edit((yaml) => setDictionaries(yaml, typed));
    ctx.seeOther(ctx.wiki.addresses.to('settings', '', { saved: true }));
  });
}
