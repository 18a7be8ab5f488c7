import nunjucks from 'nunjucks';

const include = /\{% include "([^"]+)" %\}\n?/g;
const maxDepth = 5;

/**
 * Loads templates with their plain `include`s written out. At run time nunjucks would copy all the
 * data for each, and keep the rendered page alive until the next full garbage collection: together,
 * nearly half the cost of a view.
 */
export class InliningLoader extends nunjucks.FileSystemLoader {
  override getSource(name: string): nunjucks.LoaderSource {
    const source = super.getSource(name);
    // For a template that it lacks, a loader answers null, whatever its types say.
    return this.#find(name) ? { ...source, src: this.#inlined(source.src, maxDepth) } : source;
  }

  #inlined(text: string, depth: number): string {
    return text.replace(include, (tag, name: string) => {
      const part = depth > 0 ? this.#find(name) : null;
      return part ? this.#inlined(part.src, depth - 1) : tag;
    });
  }

  #find(name: string): nunjucks.LoaderSource | null {
    return super.getSource(name);
  }
}
