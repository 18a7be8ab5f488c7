import {
  autocompletion,
  insertCompletionText,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { addressOf, call } from '../server.js';
import type { EditForm } from './EditForm.js';

interface Links {
  readonly links: readonly { readonly name: string; readonly text: string }[];
}

/** Completes the names of pages and uploads after `[[`, and of variables after `{{`. */
export function completion(form: EditForm): Extension {
  return autocompletion({
    override: [(context) => links(context, form), (context) => variables(context, form)],
    icons: false,
    interactionDelay: 0,
  });
}

async function links(context: CompletionContext, form: EditForm): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/\[\[[^[\]|#]*/);
  if (!typed) return null;
  const query = { q: typed.text.slice(2), page: form.name, format: form.format };
  const answer = await call<Links>(addressOf('api/links', '', query)).catch(() => ({ links: [] }));
  const options = answer.links.map(({ name, text }) => option(name, text, ']]'));
  // The server has ranked them, by looser rules than CodeMirror's.
  return { from: typed.from + 2, options, filter: false };
}

function variables(context: CompletionContext, form: EditForm): CompletionResult | null {
  const typed = form.format === 'pwp' && context.matchBefore(/\{\{[^{}|]*/);
  if (!typed) return null;
  const options = Object.entries(form.variables).map(([name, value]) => ({
    ...option(name, `{{${name}}}`, '}}'),
    detail: value,
  }));
  return { from: typed.from + 2, options };
}

/** `text` takes the place of the opening brackets too, and of closing ones that are there already. */
function option(label: string, text: string, closer: string): Completion {
  return {
    label,
    apply(view, _completion, from, to) {
      const end = view.state.sliceDoc(to, to + 2) === closer ? to + 2 : to;
      view.dispatch(insertCompletionText(view.state, text, from - 2, end));
    },
  };
}
