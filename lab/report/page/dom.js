// Making elements. All text goes in as text, never as markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement & HTMLCanvasElement} */ (document.getElementById(id));
}

/** @param {Element} parent @param {string} tag @param {string} [text] */
function addHtml(parent, tag, text = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

/** @param {Element} parent @param {string} tag @param {Record<string, string|number>} attributes @param {string} [text] */
function addSvg(parent, tag, attributes, text = '') {
  const element = parent.appendChild(document.createElementNS(byId('closeup').namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** @param {number} number */
function grouped(number) {
  return number.toLocaleString('en');
}

/** @param {?number|undefined} offset */
function offsetText(offset) {
  if (offset === null) return 'NULL';
  if (offset === undefined) return 'unset';
  return Math.abs(offset) >= 2 ** 36 ? 'wild' : (offset < 0 ? '' : '+') + offset;
}
