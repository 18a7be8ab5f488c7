import { setCookie } from '../cookies.js';
import { button, element, showDialog } from '../dom.js';
import { addressOf, post } from '../server.js';
import { ServerError } from '../ServerError.js';
import { nameOf } from './branches.js';

/** An entry that is dropped on another moves beneath it. One that is dropped beside them all moves to the top. */
export function moveByDragging(tree: HTMLElement): void {
  let dragged: string | undefined;
  const itemAt = ({ target }: Event): HTMLElement | null =>
    (target as Element).closest('li:not(.gap)');
  const destinationAt = (event: Event): string | undefined => {
    if (dragged === undefined) return undefined;
    const folder = nameOf(itemAt(event));
    const to = (folder && `${folder}/`) + dragged.slice(dragged.lastIndexOf('/') + 1);
    return to === dragged || to.startsWith(`${dragged}/`) ? undefined : to;
  };
  const mark = (target?: Element | null): void => {
    document.querySelector('.rail .target')?.classList.remove('target');
    target?.classList.add('target');
  };

  tree.addEventListener('dragstart', (event) => {
    dragged = (event.target as Element).matches('li:not(.gap) > a')
      ? nameOf(itemAt(event))
      : undefined;
  });
  tree.addEventListener('dragover', (event) => {
    if (destinationAt(event) === undefined) return;
    event.preventDefault();
    mark(itemAt(event)?.querySelector(':scope > a:not(.twist)') ?? tree);
  });
  tree.addEventListener('dragleave', () => mark());
  tree.addEventListener('drop', (event) => {
    event.preventDefault();
    const to = destinationAt(event);
    if (dragged !== undefined && to !== undefined) confirmMove(dragged, to);
  });
  tree.addEventListener('dragend', () => {
    dragged = undefined;
    mark();
  });
}

/** A drag is easily made by mistake, and a move rewrites links all over the wiki. */
function confirmMove(from: string, to: string): void {
  const problem = element('p', { class: 'notice problem', role: 'alert', hidden: '' });
  let confirm = false;
  const move = button('Move', () => {
    move.disabled = true;
    post<{ revision: string }>('api/move', { from, to, confirm }).then(
      ({ revision }) => {
        // The next screen offers to undo it.
        setCookie('pwp_undo', revision, 60);
        location.assign(addressOf('wiki', to));
      },
      (error: unknown) => {
        const { code, message } = ServerError.from(error);
        Object.assign(problem, { hidden: false, textContent: message });
        confirm = code === 'changes_readers';
        if (confirm) Object.assign(move, { disabled: false, textContent: 'Confirm the move' });
      },
    );
  });
  move.classList.add('primary');
  const dialog = showDialog(
    { class: 'question', 'aria-label': 'Move' },
    element('p', {}, `Move “${from}” to “${to}”?`),
    element(
      'p',
      { class: 'muted' },
      'All beneath it comes along. Links are rewritten, and the old addresses lead to the new ones.',
    ),
    problem,
    element(
      'div',
      { class: 'actions' },
      move,
      button('Cancel', () => dialog.close()),
    ),
  );
}
