import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const control = {
  padding: '0.15rem 0.6rem',
  border: '1px solid var(--edge)',
  borderRadius: '6px',
  background: 'var(--paper)',
  color: 'var(--ink)',
  font: 'inherit',
};

/** How the editor looks, in light and dark alike. */
export const theme: Extension = EditorView.theme({
  '&': { height: '100%', fontSize: 'var(--source-size)' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.65' },
  '.cm-content': { padding: '1rem 0', caretColor: 'var(--ink)', outline: 'none' },
  '.cm-line': { padding: '0 1.25rem' },
  '.cm-placeholder': { color: 'var(--muted)' },
  '.cm-dropCursor': { borderLeftColor: 'var(--ink)' },
  '.cm-specialChar': { color: 'var(--bad)' },
  '.cm-yours': { background: 'var(--good-wash)' },
  '.cm-saved': { background: 'var(--note-wash)' },
  '.cm-uploading': { ...control, borderStyle: 'dashed', color: 'var(--muted)' },
  '.cm-tooltip.cm-tooltip-autocomplete': {
    padding: '0.3rem',
    border: '1px solid var(--line)',
    borderRadius: '10px',
    background: 'var(--raised)',
    boxShadow: 'var(--shadow)',
    '& > ul': { maxHeight: '20rem', maxWidth: 'min(28rem, 85vw)', fontFamily: 'var(--sans)' },
    '& > ul > li': { padding: '0.4rem 0.7rem', borderRadius: '6px' },
    '& > ul > li[aria-selected]': { background: 'var(--accent-wash)', color: 'var(--ink)' },
  },
  '.cm-completionMatchedText': { fontWeight: '650', textDecoration: 'none' },
  '.cm-completionDetail': { marginLeft: '1em', color: 'var(--muted)', fontStyle: 'normal' },
  '.cm-panels': { borderColor: 'var(--line)', background: 'var(--wash)', color: 'var(--ink)' },
  '.cm-panel.cm-search [name=close]': { color: 'inherit' },
  // It would select every match, and there is one cursor only.
  '.cm-panel.cm-search [name=select]': { display: 'none' },
  '.cm-button, .cm-textfield': control,
  '.cm-panel.cm-search input.cm-textfield': { width: 'auto' },
  '.cm-searchMatch': { background: 'var(--note-wash)', outline: '1px solid var(--note-line)' },
  '.cm-searchMatch-selected': { background: 'var(--note-line)' },
});

const colours = HighlightStyle.define([
  { tag: tags.heading, color: 'var(--ink)', fontWeight: '700' },
  { tag: tags.strong, fontWeight: '700' },
  { tag: tags.emphasis, fontStyle: 'italic' },
  { tag: tags.inserted, textDecoration: 'underline' },
  { tag: tags.special(tags.content), background: 'var(--note-wash)' },
  { tag: tags.strikethrough, textDecoration: 'line-through' },
  { tag: [tags.link, tags.url], color: 'var(--link)' },
  { tag: [tags.monospace, tags.string, tags.escape], color: 'var(--number)' },
  { tag: [tags.variableName, tags.labelName], color: 'var(--keyword)' },
  { tag: [tags.comment, tags.quote], color: 'var(--muted)' },
  { tag: [tags.processingInstruction, tags.contentSeparator, tags.atom], color: 'var(--accent)' },
]);

/** The colours of markup that is shown as source. */
export const sourceColours: Extension = syntaxHighlighting(colours);
