// An installation that uses all that PWP 1.5 has.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { day, installation, latin1 } from './installation.js';

export const gif = Buffer.from('R0lGODlhAQABAIAAAP8AAAAAACwAAAAAAQABAAACAkQBADs=', 'base64');

const config = String.raw`<?php
class Config {
  function Config() {
    $this->mProp['HtmlTitle'] = 'Ruderclub M${'\xfc'}ritz';
    $this->mProp['StartPage'] = 'Home';
    $this->mProp['AllowedTags'] = '<b><i>';
    $this->mProp['ShowInfoLine'] = TRUE;
    $this->mProp['FooterLine'] = 'Run by <a href="http://example.org/" onclick="x()">the club</a>';
    $this->mProp['CommonDescription'] = 'Boats &amp; crews';
    $this->mProp['CommonKeywords'] = 'rowing, boats';
    $this->mProp['IsUSCalendar'] = TRUE;
    $this->mProp['AllowEditConfig'] = TRUE;
    $this->mProp['LogoImg'] = '<img src="../img/logo.gif" alt="Logo">';
    $this->mProp['StyleSheets'] = '<style type="text/css">@import "../css/wiki.css";</style>';
    $this->mProp['Admins'] = 'anna, ben';
    $this->mProp['CalendarHolidays'] = '01.01.;New Year;' . '25.12.;Christmas &amp; *rest*;31.02.;Never;';
    $this->mProp['CalendarEvents'] = '1.1.;First row;01.01.;Breakfast;';
    $this->mVars['Version'] = 'PWP ' . PWP_VERSION;
    $this->mVars['New'] = '<img src="../img/icons/new.gif" alt="New">';
    $this->mVars['Gone'] = '[../img/gone.gif]';
    $this->mIWiki['wp'] = 'http://en.wikipedia.org/wiki/';
    $this->mIWiki['pics'] = 'upload/';
    $this->mIWiki['.'] = '';
  }
}
define('PWP_VERSION', '1.5.0');
?>`;

const home = String.raw`= Welcome
We\'re on {VAR:Version} {{New}}. See [[Boats|our
boats]], [Wiki:wp Rowing], [{pics|crew:1.gif}] and [{.|upload/notes.txt}].

Type &#91;&#91;Name&#93;&#93; for a link, and &lt;b&gt; for <b>bold</b>.
|| a &#124;&#124; b || c ||
`;

/** The folder that holds `wiki/`, `img/`, `css/` and `static/`. */
export function site() {
  const dir = installation({
    'conf/Config.inc': latin1(config),
    'conf/Snippets.inc': '<?php ?>',
    'data/Home._pwp_data': [home, day(9)],
    [`history/Home.${day(3)}`]: ['first', day(3)],
    [`history/Home.${day(6)}`]: ['second', day(6)],
    [`history/Home.${day(9)}`]: ['third', day(9)],
    'data/Boats._pwp_data': '!--%%idx:Boat:boat%%--!Our boats. <table><tr><td>x</td></tr></table>',
    'data/%DCbung._pwp_data': '!--%%idx:Boat%%--!Drills',
    'upload/crew:1.gif': gif,
    'upload/notes.txt': ['newer notes', day(5)],
    [`history/notes.txt.${day(5)}`]: ['older notes', day(2)],
    'trash/Old._pwp_data': 'erased page',
    'trash/old.txt': 'erased upload',
  });
  const beside = [
    'img/logo.gif',
    'img/icons/new.gif',
    'img/spare.gif',
    'css/wiki.css',
    'static/Home.html',
  ];
  for (const path of beside) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), gif);
  }
  return dir;
}
