import type { EditorState } from '@codemirror/state';

/**
 * The root that CodeMirror lives in. There it adopts its style sheets, where it would otherwise add a
 * <style> that the content security policy forbids. The page's own are linked, for the visual mode.
 */
export function shadowOf(host: HTMLElement, onStyled: () => void): ShadowRoot {
  const root = host.attachShadow({ mode: 'open' });
  for (const link of document.querySelectorAll('link[rel=stylesheet]')) {
    root.appendChild(link.cloneNode()).addEventListener('load', onStyled);
  }
  return root;
}

/** The first place after what a page says of itself, which a first key must not spoil. */
export function startOfText(state: EditorState): number {
  const facts = /^(?:---\n[\w-]+:[^]*?\n---\n|(?:\{\{(?:title|aliases):.*\}\}\n)+)\n?/;
  return facts.exec(state.sliceDoc(0, 10_000))?.[0].length ?? 0;
}
