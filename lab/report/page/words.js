// One word of memory as a button that shows its value, and the panel of the allocator's variables.

const MAX_VARIABLES = 24;
const WORD_BYTES = 8;
/** A larger number in a tag is taken for garbage. */
const MAX_TAG_VALUE = 2 ** 36;

/** @typedef {'header'|'footer'|'next'|'prev'|'root'|''} Part What a word is for, where that is known. */

/** @param {Part} part */
function isTag(part) {
  return part === 'header' || part === 'footer';
}

/** @param {Part} part */
function isLink(part) {
  return part === 'next' || part === 'prev' || part === 'root';
}

/** @param {number} where */
function rootAt(where) {
  return run.roots.find((root) => root.where === where);
}

/**
 * What a word that is neither a block's tag nor its link is for.
 * @param {number} where
 * @returns {Part}
 */
function partOfLooseWord(where) {
  return rootAt(where) ? 'root' : '';
}

/**
 * Where a stored link leads. A root may hold its link in another form than the blocks do.
 * @param {Store} store
 */
function linkTarget(store) {
  const form = rootAt(store.where)?.form ?? layout.link;
  return targetOf(store, form);
}

/** @param {number} where */
function wordName(where) {
  if (isVariable(where)) return run.variables[FIRST_VARIABLE - where];
  return `heap${offsetText(where)}`;
}

/**
 * Puts bins[3] before bins[10].
 * @param {number} a
 * @param {number} b
 */
function byName(a, b) {
  return wordName(a).localeCompare(wordName(b), 'en', { numeric: true });
}

/**
 * As "5 units, free".
 * @param {number} word
 * @param {Tag} tag
 * @param {?Flag} status
 */
function tagText(word, tag, status) {
  const bytes = sizeIn(tag, word);
  const size = layout.stage ? `${bytes / tag.unit} units` : String(bytes - layout.uncountedBytes);
  const phrases = [size];
  if (status && status.offset === tag.offset) {
    phrases.push(saysFree(status, word) ? 'free' : 'in use');
  }
  if (layout.statusBelow && tag === layout.header) {
    phrases.push(saysFree(layout.statusBelow, word) ? 'below is free' : 'below is in use');
  }
  return phrases.join(', ');
}

/** @param {Store} store */
function linkText(store) {
  const target = linkTarget(store);
  if (typeof target !== 'number') return target;
  return offsetText(labelOf(target));
}

/** @param {number} value */
function numberText(value) {
  if (value < 10) return String(value);
  return `${value} (0x${value.toString(16)})`;
}

/**
 * @param {Store|undefined} store
 * @param {Part} part
 */
function valueText(store, part) {
  if (!store) return 'unset';
  const { kind, value, bytes } = store;
  if (bytes > WORD_BYTES) return `${grouped(bytes)} bytes at once`;
  if (isLink(part)) return linkText(store);
  if (kind === POINTER) return `heap${offsetText(value)}`;
  if (kind !== NUMBER) return 'garbage';
  if (isTag(part) && value > MAX_TAG_VALUE) return 'garbage';
  if (part === 'header') return tagText(value, layout.header, layout.status);
  if (part === 'footer' && layout.footer) return tagText(value, layout.footer, layout.footerStatus);
  return numberText(value);
}

/**
 * What the moment's own store did, as "5 units → 8 units"; or ''.
 * @param {Moment} moment
 * @param {Part} part
 */
function changeText(moment, part) {
  if (typeof moment.word !== 'number') return '';
  const store = lastStore(moment.word, moment.applied);
  if (!store) return '';
  const isLatestStore = store.index === moment.applied - 1;
  if (hasSource && !isLatestStore) return '';
  const previous = lastStore(store.where, store.index);
  return `${valueText(previous, part)} \u2192 ${valueText(store, part)}`;
}

/**
 * The offset in the heap that a word points to, or null.
 * @param {Store} store
 * @param {Part} part
 */
function arrowTarget(store, part) {
  if (isLink(part)) {
    const target = linkTarget(store);
    return typeof target === 'number' ? target : null;
  }
  return store.kind === POINTER ? store.value : null;
}

/**
 * @param {Element} parent
 * @param {Moment} moment
 * @param {number} where
 * @param {Part} part
 * @param {string} label Goes before the value.
 */
function addWord(parent, moment, where, part, label) {
  const store = lastStore(where, moment.applied);
  const isLit = where === moment.word;
  const change = isLit ? changeText(moment, part) : '';
  const filler = change || isVariable(where) ? undefined : fillerOf(where, moment);
  let value = valueText(store, part);
  if (change) value = change;
  if (filler) value = `${filler.name}'s bytes`;

  const button = addButton(parent, 'word', label + value, () => goToLastWrite(where));
  button.classList.toggle('lit', isLit);
  button.classList.toggle('bad', isWrong(where, moment));
  const history = store ? `last written in call ${store.call}` : 'never written';
  button.title = `${wordName(where)}: ${history}`;

  // The arrows and the caption are drawn later, from these.
  button.dataset.at = String(where);
  button.dataset.part = part;
  const target = store && !filler ? arrowTarget(store, part) : null;
  if (target !== null) button.dataset.to = String(target);
}

/**
 * An array's zero elements are left out, since most bins are empty.
 * @param {number} where
 * @param {Moment} moment
 */
function isVariableShown(where, moment) {
  if (where === moment.word || isWrong(where, moment)) return true;
  const store = lastStore(where, moment.applied);
  if (!store) return false;
  const isZero = store.kind === NUMBER && store.value === 0;
  const isElement = wordName(where).endsWith(']');
  return !(isZero && isElement);
}

/**
 * The heads of the lists come last, since there may be too many to show.
 * @param {Moment} moment
 */
function variablesInOrder(moment) {
  const heads = new Set(listHeads().map((head) => head.where));
  const all = run.variables.map((_, i) => FIRST_VARIABLE - i);
  const shown = all.filter((where) => isVariableShown(where, moment)).sort(byName);
  const shownHeads = shown.filter((where) => heads.has(where));
  const others = shown.filter((where) => !heads.has(where));
  return [...others, ...shownHeads];
}

/** @param {Moment} moment */
function drawVariables(moment) {
  const panel = byId('variables');
  const variables = variablesInOrder(moment);
  panel.replaceChildren();
  for (const [i, where] of variables.entries()) {
    if (i < MAX_VARIABLES || where === moment.word) {
      addWord(panel, moment, where, partOfLooseWord(where), `${wordName(where)} = `);
    }
  }
  const excess = variables.length - MAX_VARIABLES;
  if (excess > 0) addHtml(panel, 'span', '', `and ${excess} more`);
  reveal(panel, panel.querySelector('.lit'));
}
