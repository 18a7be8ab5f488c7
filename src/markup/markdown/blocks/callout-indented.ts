/** `!!! note "Why"` with an indented body, as MkDocs writes a callout. `???` folds it. */

import { isCalloutType } from '../../content/callout-types.js';
import { addBlock, closeBlock, type Construct } from '../engine/construct.js';
import { indentOfBody, readIndentedBody } from '../engine/lines.js';
import { addCalloutTitle, enterCallout } from './callouts.js';

const folds = { '???': 'closed', '???+': 'open' } as const;

/** Further classes, such as `inline end`, may stand between the type and the quoted title. */
const quotedTitle = /^(?:[\w-]+ +){0,3}"(.*)"$/;
const placement = /^inline(?: +end)?$/;

/** An admonition. */
export const indentedCallout: Construct = {
  block: {
    starts: '!?',
    pattern: /^(!!!|\?\?\?\+?) ?([\w-]{1,40})(?: (.*))?$/,
    read([, sign = '', type = '', more = ''], at) {
      const rest = more.trim();
      const title = quotedTitle.exec(rest)?.[1];
      // Without a body, `??? what is this` is someone's question.
      const isBare = isCalloutType(type) && (rest === '' || title !== undefined);
      if (!isBare && indentOfBody(at) === 0) return false;
      if (at.silent) return true;

      addBlock(
        at,
        enterCallout(type, sign === '!!!' ? undefined : folds[sign as keyof typeof folds]),
        1,
      );
      addCalloutTitle(at, title ?? (placement.test(rest) ? '' : rest));
      readIndentedBody(at);
      closeBlock(at);
      return true;
    },
  },
};
