// Making elements. All text goes in as text, never as markup.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement & HTMLCanvasElement} */ (document.getElementById(id));
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {string} [className]
 * @param {string} [text]
 */
function addHtml(parent, tag, className = '', text = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

/**
 * @param {Element} parent
 * @param {string} className
 * @param {string} text
 * @param {() => void} action
 */
function addButton(parent, className, text, action) {
  const button = addHtml(parent, 'button', className, text);
  button.addEventListener('click', action);
  return button;
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string|number>} attributes
 */
function addSvg(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS(byId('shapes').namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * Scrolls the panel, and not the page, if `element` is out of its view.
 * @param {HTMLElement} panel
 * @param {?HTMLElement} element
 */
function reveal(panel, element) {
  const MARGIN = 40;
  if (!element) return;
  const top = element.offsetTop - panel.scrollTop;
  const bottom = top + element.offsetHeight;
  if (top < MARGIN || bottom > panel.clientHeight - MARGIN) {
    const spaceAbove = (panel.clientHeight - element.offsetHeight) / 2;
    panel.scrollTop = element.offsetTop - spaceAbove;
  }
}

/**
 * Where to start showing `size` of `count` items, with index `centre` near the middle.
 * @param {number} centre
 * @param {number} size
 * @param {number} count
 */
function windowStart(centre, size, count) {
  const latest = count - size;
  return Math.max(0, Math.min(centre - size / 2, latest));
}

/** @param {number} number */
const grouped = (number) => number.toLocaleString('en');

/** @param {number} offset */
function offsetText(offset) {
  const WILD_DISTANCE = 2 ** 44;
  if (Math.abs(offset) >= WILD_DISTANCE) return 'wild';
  return offset < 0 ? String(offset) : `+${offset}`;
}
