// What other programs put on the clipboard.

/** A text as rows of cells, the way spreadsheets write them. */
export function cellsIn(text: string): string[][] {
  const rows: string[][] = [[]];
  // A cell with a line end, a tab or a quote in it is in quotes.
  const cell = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/g;
  for (const [, quoted, plain = '', end] of text
    .replace(/\r\n?/g, '\n')
    .replace(/\n$/, '')
    .matchAll(cell)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === '') break;
    if (end === '\n') rows.push([]);
  }
  return rows;
}

/** The HTML of a text, if that seems to be spreadsheet cells. */
export function cellsAsHtml(text: string): string | undefined {
  const rows = cellsIn(text);
  const width = rows[0]?.length ?? 0;
  // Documents put a tab after an item's number or bullet.
  const isIndented = rows.every(([first = '']) => /^(?:|\w{1,3}[.)]|[•·*-])$/.test(first));
  if (rows.length < 2 || width < 2 || isIndented || rows.some(({ length }) => length !== width)) {
    return undefined;
  }
  const escaped = (words: string): string =>
    words.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`).replaceAll('\n', '<br>');
  return `<table>${rows.map((row) => `<tr>${row.map((each) => `<td>${escaped(each)}</td>`).join('')}</tr>`).join('')}</table>`;
}

/** The pictures that some HTML holds, by what it gives as their sources. Word has them only in its RTF. */
export function picturesIn(html: string, rtf: string): Map<string, File> {
  const sources = Array.from(
    html.matchAll(/<img\b[^>]*?\ssrc=["']((?:data:image|file:)[^"']+)/gi),
    ([, source = '']) => source,
  );
  const local = sources.filter((source) => /^file:/i.test(source));
  const blips = [
    ...rtf.matchAll(/\\(png|jpeg)blip(?:\\[a-z]+-?\d* ?|\{[^{}]*\}|\s)*([\da-f\s]+)\}/gi),
  ];
  const files = new Map<string, File>();
  const add = (source: string, type: string, bytes: number[] | Uint8Array<ArrayBuffer>): void => {
    files.set(source, new File([new Uint8Array(bytes)], `image.${type.replace('jpeg', 'jpg')}`));
  };
  for (const source of sources) {
    const [start, type] =
      /^data:image\/(png|jpeg|gif|webp|avif|svg)(?:\+xml)?;base64,/i.exec(source) ?? [];
    const data = start && source.slice(start.length).replace(/\s/g, '');
    if (type && data && !/[^\w+/=]|_/.test(data) && data.length % 4 !== 1) {
      add(
        source,
        type.toLowerCase(),
        Uint8Array.from(atob(data.replaceAll('=', '')), (sign) => sign.charCodeAt(0)),
      );
    }
  }
  for (const [at, [, type = '', hex = '']] of blips.length === local.length
    ? blips.entries()
    : []) {
    add(
      local[at] ?? '',
      type.toLowerCase(),
      (hex.replace(/\s/g, '').match(/../g) ?? []).map((pair) => parseInt(pair, 16)),
    );
  }
  return files;
}
