import { Router } from '@koa/router';
import type { Templates } from '../views/Templates.js';
import { needOf } from './access/guards.js';
import { groupRoutes } from './accounts/groups.js';
import { loginRoutes } from './accounts/login.js';
import { ownAccountRoutes } from './accounts/own.js';
import { peopleRoutes } from './accounts/people.js';
import { ruleRoutes } from './accounts/rules.js';
import { setupRoutes } from './accounts/setup.js';
import { signOnRoutes } from './accounts/sign-on.js';
import { welcomeRoutes } from './accounts/welcome.js';
import { changesApi } from './api/changes.js';
import { commentsApi } from './api/comments.js';
import { editorApi } from './api/editor.js';
import { historyApi } from './api/history.js';
import { listsApi } from './api/lists.js';
import { openApi } from './api/openapi.js';
import { pagesApi } from './api/pages.js';
import { proposalsApi } from './api/proposals.js';
import { readingApi } from './api/reading.js';
import { uploadsApi } from './api/uploads.js';
import type { Extras, Routes, State } from './context.js';
import { agentRoutes } from './routes/agents.js';
import { assetRoutes } from './routes/assets.js';
import { downloadRoutes } from './routes/downloads.js';
import { editRoutes } from './routes/edit.js';
import { exportRoutes } from './routes/export.js';
import { feedRoutes } from './routes/feed.js';
import { gitRoutes } from './routes/git.js';
import { healthRoutes } from './routes/health.js';
import { historyRoutes } from './routes/history.js';
import { legacyRoutes } from './routes/legacy.js';
import { lfsRoutes } from './routes/lfs.js';
import { listRoutes } from './routes/lists.js';
import { markupRoutes } from './routes/markup.js';
import { pageRoutes } from './routes/pages.js';
import { quickEditRoutes } from './routes/quick-edits.js';
import { renameRoutes } from './routes/rename.js';
import { reportRoutes } from './routes/reports.js';
import { revertRoutes } from './routes/revert.js';
import { settingsRoutes } from './routes/settings.js';
import { statusRoutes } from './routes/status.js';
import { tagRoutes } from './routes/tags.js';
import { themeRoutes } from './routes/theme.js';
import { trashRoutes } from './routes/trash.js';
import { uploadRoutes } from './routes/uploads.js';
import { commentRoutes } from './talk/comments.js';
import { inboxRoutes } from './talk/inbox.js';
import { proposalRoutes } from './talk/proposals.js';

const subjects: readonly ((router: Routes, templates: Templates) => void)[] = [
  legacyRoutes,
  pageRoutes,
  editRoutes,
  quickEditRoutes,
  historyRoutes,
  revertRoutes,
  trashRoutes,
  renameRoutes,
  markupRoutes,
  uploadRoutes,
  listRoutes,
  tagRoutes,
  reportRoutes,
  statusRoutes,
  downloadRoutes,
  feedRoutes,
  assetRoutes,
  loginRoutes,
  signOnRoutes,
  welcomeRoutes,
  ownAccountRoutes,
  setupRoutes,
  peopleRoutes,
  groupRoutes,
  ruleRoutes,
  proposalRoutes,
  commentRoutes,
  inboxRoutes,
  agentRoutes,
  themeRoutes,
  exportRoutes,
  settingsRoutes,
  gitRoutes,
  lfsRoutes,
  healthRoutes,
  pagesApi,
  changesApi,
  historyApi,
  listsApi,
  uploadsApi,
  editorApi,
  readingApi,
  proposalsApi,
  commentsApi,
  openApi,
];

/** Every route. One that does not begin by saying who may use it stops the start. */
export function createRouter(templates: Templates): Routes {
  const router = new Router<State, Extras>({ sensitive: true });
  for (const addRoutes of subjects) addRoutes(router, templates);
  const open = router.stack.find((route) => !needOf(route.stack[0]));
  if (open) throw new Error(`The route ${String(open.path)} must start with requires().`);
  return router;
}
