/** Needs a `key:` on its first line that is no comment, or a rule and a heading would pass for it. */
const frontMatter =
  /^---[ \t]*\n(?:(?=(?:#.*\n|\n){0,20}[^\s:#][^\n:]*:\s)[^]*?\n)??(?:---|\.\.\.)[ \t]*(?=\n|$)/;

/** Where a page's first line after its front matter starts. */
export function frontMatterLength(text: string): number {
  const yaml = frontMatter.exec(text)?.[0];
  return yaml === undefined ? 0 : Math.min(yaml.length + 1, text.length);
}

/** Front matter is blanked, and not cut, so that offsets and line numbers stay those of the source. */
export function blankFrontMatter(text: string): string {
  return text.replace(frontMatter, (yaml) =>
    yaml.replace(/[^\n]+/g, (line) => ' '.repeat(line.length)),
  );
}
