// The script of every page. It only adds comfort: each screen works without it.
import { reloadScreensOfPastLogins } from './account.js';
import { enliven } from './content/enliven.js';
import { askAboutDraftsAtLogout } from './logout.js';
import { showLocalTimes } from './reading/local-times.js';
import { closeMenusWhenLeft } from './reading/menus.js';
import { reachScrollersByKeyboard } from './reading/scrollers.js';
import { SearchBox } from './reading/SearchBox.js';
import { addressOf } from './server.js';

reloadScreensOfPastLogins();
const search = document.querySelector<HTMLInputElement>('.find input');
if (search) new SearchBox(search).listen();
showLocalTimes(document);
closeMenusWhenLeft();
askAboutDraftsAtLogout();
reachScrollersByKeyboard(document);
enliven(document, addressOf('static', 'diagram.html'));
