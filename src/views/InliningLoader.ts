import nunjucks from 'nunjucks';

/** Or a comment, in which an include is none. */
const include = /\{#[^]*?#\}|\{% include "([^"]+)" %\}\n?/g;
const maxDepth = 5;

/**
 * Loads templates with their plain `include`s written out. At run time nunjucks would copy all the
 * data for each, and keep the rendered page alive until the next full garbage collection: together,
 * nearly half the cost of a view.
 */
export class InliningLoader extends nunjucks.FileSystemLoader {
  override getSource(name: string): nunjucks.LoaderSource {
    const source = super.getSource(name);
    return isFound(source) ? { ...source, src: this.#inlined(source.src, maxDepth) } : source;
  }

  #inlined(text: string, depth: number): string {
    return text.replace(include, (tag, name?: string) => {
      if (name === undefined) return tag;
      const part = super.getSource(name);
      return depth > 0 && isFound(part) ? this.#inlined(part.src, depth - 1) : tag;
    });
  }
}

/** For a template that it lacks, a loader answers null, whatever its types say. */
function isFound(source: nunjucks.LoaderSource | null): boolean {
  return source !== null;
}
