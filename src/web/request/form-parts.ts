// Formidable takes a part for a file if it has a Content-Type. By RFC 7578, its file name tells.
import type { Part } from 'formidable';
import { percentDecode } from '../../links/addresses.js';

type Handle = (part: Part) => void;

/** For a form with uploads. */
export function filesByName(part: Part, handle: Handle): void {
  const { headers } = part as Part & { headers: Record<string, string | undefined> };
  const extended = /;\s*filename\*="?utf-8'[\w-]*'([^;"]+)/i.exec(
    headers['content-disposition'] ?? '',
  );
  if (extended?.[1]) part.originalFilename = percentDecode(extended[1]);
  if (part.originalFilename === null) handle(asField(part, 'utf-8'));
  else handle(Object.assign(part, { mimetype: 'application/octet-stream' }));
}

/** For any other form. A file stands for its content, as in `curl -F text=@page.md`. Values are in Latin-1. */
export function allAsBytes(part: Part, handle: Handle): void {
  handle(asField(part, 'latin1'));
}

function asField(part: Part, transferEncoding: BufferEncoding): Part {
  return Object.assign(part, { mimetype: null, transferEncoding });
}
