// What a writer can do on the page itself. It is added to the cached HTML for each request, so that
// readers, the API and the export see none of it.
import { anchorSuffix } from '../../links/addresses.js';
import type { Addresses } from '../Addresses.js';
import type { Page } from './view.js';

/** The box of an included page's task has a class, and so is not among these. */
const ownBox = /<input type="checkbox" disabled=""( checked="")? aria-label="[^"]*">/g;

/** A page's body with a link to edit each section, and a button on each task. */
export function withControls(body: string, page: Page, addresses: Addresses): string {
  const editor = page.sections.length > 0 ? addresses.to('edit', page.name) : '';
  let [html, done] = ['', 0];
  for (const id of page.sections) {
    const suffix = anchorSuffix(id);
    const at = body.indexOf(`<a class="anchor" href="${suffix}"`, done);
    if (at < 0) continue;
    const end = body.indexOf('</a>', at) + '</a>'.length;
    const href = `${editor}?section=${suffix.slice(1)}`;
    html += `${body.slice(done, end)}<a class="anchor section" href="${href}" aria-label="Edit this section"></a>`;
    done = end;
  }
  html += body.slice(done);
  if (!body.includes('<input ')) return html;

  let task = 0;
  const ticking = html.replace(ownBox, (box, isDone?: string) => {
    const action = `${addresses.to('task', page.name)}?task=${task++}&amp;done=${!isDone}`;
    // After a reload, Firefox would restore ticks by their places, whatever the page now says.
    return `${box.slice(0, -1)} autocomplete="off"><button class="tick" form="tasks:" formaction="${action}" aria-label="${isDone ? 'Untick' : 'Tick'} this task"></button>`;
  });
  return `${ticking}<form id="tasks:" method="post"><input type="hidden" name="base" value="${page.revision}"></form>`;
}
