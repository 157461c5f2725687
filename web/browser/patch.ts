/**
 * Makes `target`'s children equal to the markup by changing only what differs, so that focus, selection,
 * scrolling and opened details outlast an update.
 */
export function patch(target: Element, markup: string): void {
  const template = document.createElement('template');
  template.innerHTML = markup;
  patchChildren(target, template.content);
}

const idOf = (node: Node): string => (node instanceof Element ? node.id : '');

function patchChildren(target: Node, wanted: Node): void {
  const unclaimed = [...target.childNodes];
  const children = [...wanted.childNodes].map((model) => {
    const index = unclaimed.findIndex((old) => old.nodeName === model.nodeName && idOf(old) === idOf(model));
    return index < 0 ? model : patchNode(unclaimed.splice(index, 1)[0], model);
  });
  for (const stale of unclaimed) stale.remove();
  // Moving an element takes its focus away, so the others are arranged around the one that has it.
  const anchor = Math.max(
    0,
    children.findIndex((child) => child.contains(document.activeElement)),
  );
  if (children.length > 0 && children[anchor].parentNode !== target) target.appendChild(children[anchor]);
  for (let index = anchor - 1; index >= 0; index--) {
    if (children[index + 1].previousSibling !== children[index]) children[index + 1].before(children[index]);
  }
  for (let index = anchor + 1; index < children.length; index++) {
    if (children[index - 1].nextSibling !== children[index]) children[index - 1].after(children[index]);
  }
}

function patchNode(old: ChildNode, model: ChildNode): ChildNode {
  if (!(old instanceof Element && model instanceof Element)) {
    if (old.nodeValue !== model.nodeValue) old.nodeValue = model.nodeValue;
    return old;
  }
  if (old.hasAttribute('data-drawn-by-script') || old.isEqualNode(model)) return old;
  for (const name of old.getAttributeNames()) {
    if (name !== 'open' && !model.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patchChildren(old, model);
  return old;
}
