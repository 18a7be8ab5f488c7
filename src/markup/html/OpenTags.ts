// Builds elements from the tags among one node's children. It makes the repairs that a browser
// would (an item ends the item before it, a block ends a paragraph, a cell implies its row), so the
// browser finds nothing to repair, and no tag can reach beyond the node in which it was written.

import { element, textNode, type Node, type Parent, type Tag } from '../tree.js';
import {
  impliedChildren,
  isBlock,
  requiredParents,
  textBlockTags,
  voidTags,
} from './vocabulary.js';

/** The stack of an author's tags that are still open. */
export class OpenTags {
  /** The outermost nodes. */
  readonly nodes: Node[] = [];
  readonly #stack: { name: string; node: Parent }[] = [];

  get depth(): number {
    return this.#stack.length;
  }

  /** Adds a node that is not a tag. */
  add(node: Node): void {
    const blank = node.kind === 'text' && node.text.trim() === '';
    if (blank && this.#impliedChild() !== undefined) return;
    this.#makeRoomFor(node);
    this.#append(this.#withoutLineOfPre(node));
  }

  /** Opens an element, or answers false if it cannot stand here. */
  open({ name, text }: Tag, empty: NonNullable<Tag['opens']>): boolean {
    // A copy, because each use of a variable brings the same tags.
    const node = 'children' in empty ? { ...empty, children: [...empty.children] } : { ...empty };

    const parents = requiredParents[name];
    if (parents) {
      const parent = this.#stack.findLastIndex((open) => parents.includes(open.name));
      if (parent < 0) return false;
      this.#stack.length = parent + 1;
      if (name === 'td' || name === 'th') this.#implyUpTo('td');
      else if (name === 'tr') this.#implyUpTo('tr');
    } else {
      this.#makeRoomFor(node);
    }

    this.#append(node);
    const selfClosed = voidTags.has(name) || /["'\s]\/>$/.test(text);
    if ('children' in node && !selfClosed) this.#stack.push({ name, node });
    return true;
  }

  /** Closes the innermost element of this name, or answers false if none is open. */
  close(name: string): boolean {
    const index = this.#stack.findLastIndex((open) => open.name === name);
    if (index >= 0) this.#stack.length = index;
    return index >= 0;
  }

  /** HTML drops a line break that directly follows `<pre>`. */
  #withoutLineOfPre(node: Node): Node {
    const innermost = this.#stack.at(-1);
    const isFirst = innermost?.name === 'pre' && innermost.node.children.length === 0;
    return isFirst && node.kind === 'text' ? textNode(node.text.replace(/^\n/, '')) : node;
  }

  #makeRoomFor(node: Node): void {
    if (isBlock(node)) {
      const index = this.#stack.findIndex(({ name }) => name !== 'pre' && textBlockTags.has(name));
      if (index >= 0) this.#stack.length = index;
    }
    this.#implyUpTo(undefined);
  }

  /** Opens the parts of a table that were left out, stopping short of the one named. */
  #implyUpTo(last: string | undefined): void {
    for (let name = this.#impliedChild(); name && name !== last; name = this.#impliedChild()) {
      const node = element(name);
      this.#append(node);
      this.#stack.push({ name, node });
    }
  }

  #impliedChild(): string | undefined {
    const innermost = this.#stack.at(-1);
    return innermost && impliedChildren[innermost.name];
  }

  #append(node: Node): void {
    (this.#stack.at(-1)?.node.children ?? this.nodes).push(node);
  }
}
