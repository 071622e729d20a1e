// Bringing an element's content up to date in place. The browser then styles and lays out only what has changed.

/**
 * @param {Element} old
 * @param {Element} fresh
 */
function copyAttributes(old, fresh) {
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const name of fresh.getAttributeNames()) {
    const value = fresh.getAttribute(name) ?? "";
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
}

/**
 * @param {Node} target
 * @param {Node} source its children are used up
 */
function copyChildren(target, source) {
  let old = target.firstChild;
  for (const fresh of [...source.childNodes]) {
    const next = old?.nextSibling ?? null;
    if (!old) target.appendChild(fresh);
    else if (old.nodeName !== fresh.nodeName) old.replaceWith(fresh);
    else if (!old.isEqualNode(fresh)) {
      if (old instanceof Element && fresh instanceof Element) {
        copyAttributes(old, fresh);
        copyChildren(old, fresh);
      } else old.nodeValue = fresh.nodeValue;
    }
    old = next;
  }
  while (old) {
    const next = old.nextSibling;
    old.remove();
    old = next;
  }
}

/**
 * The same content as setting `innerHTML` gives.
 * @param {HTMLElement} element
 * @param {string} markup
 */
export function morph(element, markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  copyChildren(element, template.content);
}
