/** The first parts of the server's own addresses. A test holds this list against the router's. */
export const screens: ReadonlySet<string> = new Set(
  `account admin api backlinks blame calendar comment comments copy diff edit erase export export.zip feed.atom files healthz
  history inbox llms.txt login logout markup mcp metrics move new orphans pages proposals quickedit raw readyz recent refresh rename reports restore revert
  search settings setup static status tags task theme trash wanted watch wiki wiki.git`.split(
    /\s+/,
  ),
);

/** Those that are followed by the name of something that must exist. */
const ofContent = /^(?:wiki|raw|files)\/./;

/** Whether a path from the root, or beyond it, is one that the server answers whatever the wiki holds. */
export function isScreen(path: string): boolean {
  const rest = /^(?:\/|(?:\.\.\/)+)(.*)/s.exec(path)?.[1];
  if (rest === undefined) return false;
  const [first = ''] = rest.split('/', 1);
  return (screens.has(first) && !ofContent.test(rest)) || /(?:^|\/)run\.php$/.test(rest);
}
