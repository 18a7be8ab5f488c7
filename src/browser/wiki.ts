// The script of every page. It only adds comfort: each screen works without it.
import { reloadScreensOfPastLogins } from './account.js';
import { enliven } from './content/enliven.js';
import { suggestNames } from './finding/search-box.js';
import { offerSwitcher } from './finding/switcher.js';
import { noteVisit, shownPage } from './finding/visits.js';
import { askAboutDraftsAtLogout } from './logout.js';
import { addCopyButtons } from './reading/copy-buttons.js';
import { showLocalTimes } from './reading/local-times.js';
import { closeMenusWhenLeft } from './reading/menus.js';
import { markPassages, offerToComment } from './reading/passages.js';
import { enlargePictures } from './reading/pictures.js';
import { followReader } from './reading/position.js';
import { previewLinks } from './reading/previews.js';
import { reachScrollersByKeyboard } from './reading/scrollers.js';
import { tickInPlace } from './reading/tasks.js';
import { switchThemeInPlace } from './reading/themes.js';
import { diagramFrame } from './server.js';
import { lookAfterShownOnce } from './shown-once.js';
import { enlivenTree } from './tree/tree.js';

/** A site's own layout need not have any of these. */
const [search, tree, themes, text] = [
  document.querySelector<HTMLInputElement>('.find input'),
  document.querySelector<HTMLElement>('.rail .tree'),
  document.querySelector<HTMLFormElement>('form.themes'),
  document.querySelector<HTMLElement>('.reading'),
];

reloadScreensOfPastLogins();
noteVisit();
if (search) {
  suggestNames(search);
  offerSwitcher();
}
if (tree) enlivenTree(tree);
if (themes) switchThemeInPlace(themes);
document.querySelectorAll<HTMLInputElement>('.shown-once').forEach(lookAfterShownOnce);
showLocalTimes(document);
closeMenusWhenLeft();
askAboutDraftsAtLogout();
reachScrollersByKeyboard(document);
enliven(document, diagramFrame);
if (text) {
  tickInPlace(text);
  addCopyButtons(text);
  enlargePictures(text);
  previewLinks(text.parentElement ?? text);
  followReader();
  const name = shownPage()?.name;
  if (name !== undefined && 'commentable' in text.dataset) offerToComment(text, name);
  if (name !== undefined && document.querySelector('.tabs > .talk')) {
    markPassages(text, name).catch(() => undefined);
  }
}
