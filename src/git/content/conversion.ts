// The one place that decides whether a file and its blob are the same bytes. It may err only one
// way: where it is not sure, it says no, and git does the work.
import type { GitConfig } from '../gitconfig/GitConfig.js';
import type { Values } from './AttributeReader.js';

/** What git does to a file on its way into the repository, and out of it. */
export interface Conversion {
  /** `isSetUp` tells whether git's settings give it a command. */
  readonly filter: { readonly name: string; readonly isSetUp: boolean } | undefined;
  readonly encoding: string | undefined;
  readonly ident: boolean;
  /** Whether CRLF may become LF on the way in. */
  readonly normalises: boolean;
  /** Whether LF may become CRLF on the way out. */
  readonly writesCrlf: boolean;
  /** The attributes and settings behind it, in their own spelling, for a message. */
  readonly cause: string;
}

const steps = ['clean', 'smudge', 'process'];

/** What some attributes amount to under some settings. */
export function conversionOf(values: Values, config: GitConfig): Conversion {
  const valueOf = (given?: string): string | undefined =>
    given === 'set' || given === 'unset' || given === '' ? undefined : given;
  const name = valueOf(values.filter);
  const hasCommand = (step: string): boolean => Boolean(config.get(`filter.${name ?? ''}.${step}`));
  const isAutoCrlf = config.isTrue('core.autocrlf');
  const isAuto = isAutoCrlf || config.get('core.autocrlf')?.toLowerCase() === 'input';
  const text = values.text ?? values.crlf;
  const normalises = text !== 'unset' && (isAuto || (text ?? values.eol) !== undefined);
  const eol = config.get('core.eol')?.toLowerCase();
  const isCrlfUsual =
    isAutoCrlf || eol === 'crlf' || (process.platform === 'win32' && eol !== 'lf');
  const causes = Object.entries(values).flatMap(([key, value]) => {
    if (value === 'unset') return [];
    return value === 'set' ? key : `${key}=${value}`;
  });
  return {
    filter: name === undefined ? undefined : { name, isSetUp: steps.some(hasCommand) },
    encoding:
      values['working-tree-encoding'] === 'unset' ? undefined : values['working-tree-encoding'],
    ident: values.ident === 'set',
    normalises,
    writesCrlf: normalises && values.eol !== 'lf' && (values.eol === 'crlf' || isCrlfUsual),
    cause: causes.join(' ') || 'core.autocrlf',
  };
}

/** Whether `git add` would store these bytes as they are. Without them: any bytes. */
export function isPlainInward(conversion: Conversion, bytes?: Buffer): boolean {
  return !rewrites(conversion) && (!conversion.normalises || bytes?.includes('\r') === false);
}

/** Whether `git checkout` would write any blob as it is. */
export function isPlainOutward(conversion: Conversion): boolean {
  return !rewrites(conversion) && !conversion.writesCrlf;
}

function rewrites({ filter, encoding, ident }: Conversion): boolean {
  return filter !== undefined || encoding !== undefined || ident;
}
