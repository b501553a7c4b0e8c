// The heap panel: the variables, the pieces near the action with their words, and the free lists.

const MAX_PIECES = 16;
const MAX_VARIABLES = 24;
const MAX_LISTS = 40;
const MAX_LINKS = 8;

/** @typedef {'header'|'footer'|'next'|'prev'|'root'|''} Part What a word is for, where that is known. */

/** @param {number} where */
const rootAt = (where) => run.roots.find((root) => root.where === where);

/** @param {Store} store */
const formOf = (store) => rootAt(store.where)?.form ?? layout.link;

/** @param {number} word @param {Tag} tag @param {?Flag} status */
function tagText(word, tag, status) {
  const bytes = sizeIn(tag, word);
  const parts = [layout.stage ? `${bytes / tag.unit} units` : String(bytes - layout.uncountedBytes)];
  if (status?.offset === tag.offset) parts.push(saysFree(status, word) ? 'free' : 'in use');
  if (layout.statusBelow && tag === layout.header) parts.push(saysFree(layout.statusBelow, word) ? 'below is free' : 'below is in use');
  return parts.join(', ');
}

/** @param {Store|undefined} store @param {Part} part */
function valueText(store, part) {
  if (!store) return 'unset';
  const { kind, value, bytes } = store;
  if (bytes > 8) return `${grouped(bytes)} bytes at once`;
  if (part === 'next' || part === 'prev' || part === 'root') {
    const target = targetOf(store, formOf(store));
    return typeof target === 'number' ? offsetText(labelOf(target)) : target;
  }
  if (kind === POINTER) return `heap${offsetText(value)}`;
  if (kind !== NUMBER || (part && value > 2 ** 36)) return 'garbage';
  if (part === 'header') return tagText(value, layout.header, layout.status);
  if (part === 'footer' && layout.footer) return tagText(value, layout.footer, layout.footerStatus);
  return value < 10 ? String(value) : `${value} (0x${value.toString(16)})`;
}

/** @param {number} where */
const wordName = (where) => (where <= FIRST_VARIABLE ? run.variables[FIRST_VARIABLE - where] : `heap${offsetText(where)}`);

/** As bins[3] before bins[10]. @param {number} a @param {number} b */
const byName = (a, b) => wordName(a).localeCompare(wordName(b), 'en', { numeric: true });

/** What the moment's own store did, as "5 units → 8 units"; or ''. @param {Moment} moment @param {Part} part */
function changeText({ word, applied }, part) {
  const store = typeof word === 'number' ? lastStore(word, applied) : undefined;
  if (!store || (hasSource && store.index !== applied - 1)) return '';
  return `${valueText(lastStore(store.where, store.index), part)} \u2192 ${valueText(store, part)}`;
}

/** @param {Element} parent @param {Moment} moment @param {number} where @param {Part} part @param {string} label */
function addWord(parent, moment, where, part, label) {
  const store = lastStore(where, moment.applied);
  const change = where === moment.word ? changeText(moment, part) : '';
  const filler = where > FIRST_VARIABLE && !change ? fillerOf(where, moment) : undefined;
  const value = filler ? `${filler.name}'s bytes` : change || valueText(store, part);
  const button = addButton(parent, 'word', `${label}${value}`, () => goToLastWrite(where));
  button.classList.toggle('lit', where === moment.word);
  button.classList.toggle('bad', isWrong(where, moment));
  button.title = `${wordName(where)}: ${store ? `last written in call ${store.call}` : 'never written'}`;
  button.dataset.at = String(where);
  button.dataset.part = part;
  if (!store || filler) return button;
  if (part === 'next' || part === 'prev' || part === 'root') {
    const target = targetOf(store, formOf(store));
    if (typeof target === 'number') button.dataset.to = String(target);
  } else if (store.kind === POINTER) {
    button.dataset.to = String(store.value);
  }
  return button;
}

/** @typedef {{at: number, bytes: number, part: Part}} Slot A word that the layout gives a meaning. */

/** A chunk's tags and links, in address order. @param {Piece} piece @param {Moment} moment @returns {Slot[]} */
function slotsOf(piece, moment) {
  const hasBody = ['free', 'used', 'prologue'].includes(piece.state) && piece.end - piece.offset > layout.miniBytes;
  const hasFooter = hasBody && (piece.state === 'free' || layout.hasFootersInUse);
  /** @param {?Field} link */
  const isShown = (link) => link && hasBody && (piece.state === 'free' || (layout.stage && placeOf(link, piece) === moment.word));
  /** @type {[Part, ?Field][]} */
  const fields = [['header', layout.header], ['footer', hasFooter ? layout.footer : null],
    ['next', isShown(layout.next) ? layout.next : null], ['prev', isShown(layout.prev) ? layout.prev : null]];
  return fields.flatMap(([part, field]) => (field ? [{ at: placeOf(field, piece), bytes: field.bytes, part }] : []))
    .sort((a, b) => a.at - b.at);
}

/** A stage's tag shares its unit, and so its row, with a link. @param {Element} cells @param {Moment} moment @param {Slot[]} slots */
function addSlots(cells, moment, slots) {
  /** @type {?Element} */
  let row = null;
  for (const { at, part } of slots) {
    const isTag = part === 'header' || part === 'footer';
    if (!row || isTag) row = addHtml(cells, 'div', 'row');
    addWord(row, moment, at, part, isTag && layout.stage ? '' : `${part} `);
    if (isTag && !layout.stage) row = null;
  }
  if (layout.stage && slots.length === 1 && row) addHtml(row, 'span', 'word idle', 'no link');
}

/** @param {Piece} piece @param {number} bytes */
function caption({ state, block, offset }, bytes) {
  if (block) return `${block.name}: ${grouped(block.bytes)} bytes${state === 'free' ? `, in a free ${noun}!` : ''}`;
  if (state !== 'gap') return `${state === 'used' ? 'in use' : state}: ${grouped(bytes)} bytes`;
  return `${run.layout && offset >= layout.firstBlock ? `no ${noun}` : 'unused'}: ${grouped(bytes)} bytes`;
}

/** What lies between the tags. @param {Element} cells @param {Moment} moment @param {Piece} piece @param {number} from @param {number} to */
function addBody(cells, moment, piece, from, to) {
  const isGap = piece.state === 'gap' || piece.state === 'prologue';
  if (piece.state === 'prologue') addHtml(cells, 'div', 'body end', 'prologue');
  /** @param {number} bytes */
  const addStretch = (bytes) => addHtml(addHtml(cells, 'div', `body ${piece.state}`), 'span', '', caption(piece, bytes));
  if (!isGap && to > from) addStretch(to - from);
  for (const at of wordsIn(from, to, moment, isGap)) {
    if (isGap && at > from) addStretch(at - from);
    addWord(addHtml(cells, 'div', 'row'), moment, at, rootAt(at) ? 'root' : '', `${offsetText(at)}: `);
    from = at + (lastStore(at, moment.applied)?.bytes ?? 0);
  }
  if (isGap && to > from) addStretch(to - from);
}

/** @param {Element} panel @param {Moment} moment @param {Piece} piece */
function addPiece(panel, moment, piece) {
  const box = addHtml(panel, 'div', 'piece');
  addHtml(box, 'span', 'offset', offsetText(piece.isChunk ? labelOf(piece.offset) : piece.offset));
  const cells = addHtml(box, 'div', 'cells');
  if (!piece.isChunk) {
    addBody(cells, moment, piece, piece.offset, piece.end);
    return box;
  }
  const slots = slotsOf(piece, moment);
  const bodyEnd = slots.find(({ part }) => part === 'footer')?.at ?? piece.end;
  const above = slots.filter(({ at }) => at < bodyEnd);
  addSlots(cells, moment, above);
  if (piece.state === 'broken') addHtml(cells, 'div', 'body broken', `broken: no ${noun} has this size`);
  else if (piece.state === 'epilogue') addHtml(cells, 'div', 'body end', 'epilogue');
  else addBody(cells, moment, piece, Math.max(piece.offset + layout.payloadOffset, ...above.map(({ at, bytes }) => at + bytes)), bodyEnd);
  addSlots(cells, moment, slots.slice(above.length));
  return box;
}

/** From each word that points into the heap to the word or the piece there. @param {HTMLElement} panel @param {Piece[]} shown */
function drawArrows(panel, shown) {
  const svg = addSvg(panel, 'svg', { id: 'arrows' });
  const marker = addSvg(svg, 'marker', { id: 'arrow', markerWidth: 7, markerHeight: 6, refX: 6, refY: 3, orient: 'auto' });
  addSvg(marker, 'path', { d: 'M0 0L7 3L0 6z' });
  const boxes = /** @type {NodeListOf<HTMLElement>} */ (panel.querySelectorAll('.piece'));
  for (const word of /** @type {NodeListOf<HTMLElement>} */ (panel.querySelectorAll('[data-to]'))) {
    const to = Number(word.dataset.to);
    const target = /** @type {HTMLElement|undefined} */ (
      panel.querySelector(`[data-at="${to}"]`) ?? boxes[shown.findIndex(({ offset, end }) => offset <= to && to < end)]);
    if (!target) continue;
    const [from, top] = [word.offsetTop + 13, target.offsetTop + 6];
    const bulge = Math.min(78, 26 + Math.abs(top - from) / 7);
    addSvg(svg, 'path', { class: word.dataset.part === 'prev' ? 'arc back' : 'arc', d: `M0 ${from}C${bulge} ${from} ${bulge} ${top} 2 ${top}` });
  }
}

/** @param {Moment} moment @param {Piece[]} pieces @param {number} focus An offset. @returns {Piece[]} Those shown. */
function drawPieces(moment, pieces, focus) {
  const panel = byId('heap');
  const centre = indexAt(pieces, focus);
  const first = Math.max(0, Math.min(centre - MAX_PIECES / 2, pieces.length - MAX_PIECES));
  const shown = pieces.slice(first, first + MAX_PIECES);
  const above = pieces.length - first - shown.length;
  const block = moment.hasReturned ? calls[moment.call].block : null;
  panel.replaceChildren();
  if (first > 0) addButton(panel, 'more', `${grouped(first)} more at lower addresses`, () => lookAt(pieces[first - 1].offset));
  const boxes = shown.map((piece) => addPiece(panel, moment, piece));
  if (above > 0) addButton(panel, 'more', `${grouped(above)} more at higher addresses`, () => lookAt(pieces[first + MAX_PIECES].offset));
  if (pieces.length === 0) addHtml(panel, 'div', 'body', 'The heap is empty.');
  const word = moment.word ?? FIRST_VARIABLE;
  if (word > FIRST_VARIABLE && (word < 0 || word >= heapSizeAt(moment)))
    addWord(addHtml(panel, 'div', 'row'), moment, word, '', `outside the heap, ${offsetText(word)}: `);
  if (block !== null) boxes[shown.findIndex(({ offset, end }) => offset <= block && block < end)]?.classList.add(isBad(moment) ? 'wrong' : 'current');
  drawArrows(panel, shown);
  reveal(panel, (focus === word && panel.querySelector('.lit')) || boxes[centre - first]);
  return shown;
}

/** @param {Moment} moment */
function drawVariables(moment) {
  const panel = byId('variables');
  const heads = new Set(run.roots.filter(({ isRover }) => !isRover).map(({ where }) => where));
  const all = run.variables.map((_, i) => FIRST_VARIABLE - i).filter((where) => {
    const store = lastStore(where, moment.applied);
    return where === moment.word || isWrong(where, moment) || (store && (store.kind !== NUMBER || store.value !== 0 || !wordName(where).endsWith(']')));
  }).sort((a, b) => Number(heads.has(a)) - Number(heads.has(b)) || byName(a, b));
  panel.replaceChildren();
  for (const where of all.filter((at, i) => i < MAX_VARIABLES || at === moment.word))
    addWord(panel, moment, where, rootAt(where) ? 'root' : '', `${wordName(where)} = `);
  if (all.length > MAX_VARIABLES) addHtml(panel, 'span', '', `and ${all.length - MAX_VARIABLES} more`);
  reveal(panel, panel.querySelector('.lit'));
}

/** Where a link leads now, or undefined at a list's end. @param {number} where @param {Moment} moment */
function follow(where, moment) {
  const link = lastStore(where, moment.applied);
  const target = link && targetOf(link, formOf(link));
  return target === 'NULL' || target === '(end)' ? undefined : target;
}

/** @param {Element} row @param {Moment} moment @param {Piece[]} pieces @param {number} where */
function drawList(row, moment, pieces, where) {
  /** @type {number[]} */
  const shown = [];
  if (!layout.next) return;
  for (let target = follow(where, moment); target !== undefined; target = follow(where, moment)) {
    if (shown.length > 0) row.append(' \u2192 ');
    if (shown.length === MAX_LINKS) return row.append('\u2026');
    if (typeof target !== 'number') return void addHtml(row, 'span', 'bad', `wild (no ${noun}!)`);
    const piece = pieces[indexAt(pieces, target)];
    const label = offsetText(labelOf(target));
    if (piece?.offset !== target || !piece.isChunk) return void addHtml(row, 'span', 'bad', `${label} (no ${noun}!)`);
    if (piece.state !== 'free') return void addHtml(row, 'span', 'bad', `${label} (in use!)`);
    if (shown[0] === target && layout.isCircular) return row.append(label);
    if (shown.includes(target)) return void addHtml(row, 'span', 'bad', `${label} (again!)`);
    addButton(row, '', label, () => lookAt(piece.offset));
    if (piece.end - piece.offset <= layout.miniBytes) return;
    shown.push(target);
    where = placeOf(layout.next, piece);
  }
}

/** @param {{where: number, index: number}} head */
function listName({ where, index }) {
  if (layout.stage) return layout.stage === 5 ? `bin ${index}` : 'list';
  return where > FIRST_VARIABLE ? `the list at ${wordName(where)}` : wordName(where);
}

/** @param {Moment} moment @param {Piece[]} pieces */
function drawLists(moment, pieces) {
  const panel = byId('lists');
  const heads = run.roots.filter(({ where, isRover }) => !isRover && follow(where, moment) !== undefined)
    .sort((a, b) => a.index - b.index || byName(a.where, b.where));
  panel.replaceChildren(heads.length === 0 && run.layout?.next ? 'Nothing is listed.' : '');
  for (const head of heads.slice(0, MAX_LISTS)) {
    const row = addHtml(panel, 'div');
    addHtml(row, 'b', '', `${listName(head)}:`);
    drawList(row, moment, pieces, head.where);
  }
  if (heads.length > MAX_LISTS) addHtml(panel, 'div', '', `and ${heads.length - MAX_LISTS} more`);
}
