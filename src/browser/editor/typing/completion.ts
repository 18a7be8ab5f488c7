import {
  autocompletion,
  insertCompletionText,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { suggestedLinks } from '../../suggested-links.js';
import type { EditForm } from '../EditForm.js';
import { slashMenu } from './slash-menu.js';

/** What follows the cursor, when it is within brackets that are closed already. */
interface Rest {
  /** How much of it a completion replaces. */
  readonly length: number;
  /** Whether a label, anchor or the like follows the name. That stays. */
  readonly hasTail: boolean;
}

/** The rest of the name, and the tail. In a PWP link, a space starts the label. */
const rests = {
  pwp: /^([^[\]|#\s]*)([|#\s][^[\]]*)?\]\]/,
  md: /^([^[\]|#]*)([|#][^[\]]*)?\]\]/,
  variable: /^([^{}|]*)(\|[^{}]*)?\}\}/,
};

/** Completes the names of pages and uploads after `[[`, of variables after `{{`, and of blocks after `/`. */
export function completion(form: EditForm, run: (command: string) => void): Extension {
  return autocompletion({
    override: [
      (context) => links(context, form),
      (context) => variables(context, form),
      slashMenu(run),
    ],
    icons: false,
    interactionDelay: 0,
  });
}

async function links(context: CompletionContext, form: EditForm): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/\[\[[^[\]|#]*/);
  if (!typed) return null;
  const query = { q: typed.text.slice(2), page: form.name, format: form.format };
  const found = await suggestedLinks(query);
  const rest = restAt(context, rests[form.format]);
  const options = found
    // A link in another form has no place for the label that is there.
    .filter(({ text }) => !rest.hasTail || text.startsWith('[['))
    .map(({ name, title, text }) => ({
      ...option(title ?? name, text, rest),
      detail: title && name,
    }));
  // The server has ranked them, by looser rules than CodeMirror's.
  return { from: typed.from + 2, options, filter: false };
}

function variables(context: CompletionContext, form: EditForm): CompletionResult | null {
  const typed = form.format === 'pwp' && context.matchBefore(/\{\{[^{}|]*/);
  if (!typed) return null;
  const rest = restAt(context, rests.variable);
  const options = Object.entries(form.variables).map(([name, value]) => ({
    ...option(name, `{{${name}}}`, rest),
    detail: value,
  }));
  return { from: typed.from + 2, options };
}

function restAt({ state, pos }: CompletionContext, pattern: RegExp): Rest {
  const after = state.sliceDoc(pos, state.doc.lineAt(pos).to);
  const [whole = '', name = '', tail = ''] = pattern.exec(after) ?? [];
  return { length: tail ? name.length : whole.length, hasTail: tail !== '' };
}

/** `text` takes the place of the opening brackets too. Before a tail, it ends with its name. */
function option(label: string, text: string, { length, hasTail }: Rest): Completion {
  const written = hasTail ? text.slice(0, -2).replace(/\|.*/, '') : text;
  return {
    label,
    apply(view, _completion, from, to) {
      view.dispatch(insertCompletionText(view.state, written, from - 2, to + length));
    },
  };
}
