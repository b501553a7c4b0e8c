// The heap panel: the variables, the pieces near the action with their words, and the free lists.

const [SHOWN, MAX_VARIABLES, MAX_LISTS, MAX_LINKS] = [16, 24, 40, 8];

/** @typedef {'header'|'footer'|'next'|'prev'|'head'|''} Part What a word is for, where that is known. */

/** @param {Store|undefined} store @param {Part} part */
function valueText(store, part) {
  if (!store) return 'unset';
  const { kind, value, bytes } = store;
  if (bytes > 8) return `${grouped(bytes)} bytes at once`;
  if (kind === POINTER) return part ? offsetText(value) : `heap${offsetText(value)}`;
  if (kind !== NUMBER || (part && value > 2 ** 36)) return 'garbage';
  if (part === 'header' && hasFooters) return `${Math.floor(value / 2)} units, ${value % 2 ? 'in use' : 'free'}`;
  if (part === 'header' || part === 'footer') return `${value} units`;
  if (part) return value === 0 ? 'NULL' : 'wild';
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
  const filler = where > FIRST_VARIABLE && !(where === moment.word && changeText(moment, part)) && fillerOf(where, moment);
  const value = filler ? `${filler.name}'s bytes` : (where === moment.word && changeText(moment, part)) || valueText(store, part);
  const button = addButton(parent, 'word', `${label}${value}`, () => goToLastWrite(where));
  button.classList.toggle('lit', where === moment.word);
  button.title = `${wordName(where)}: ${store ? `last written in call ${store.call}` : 'never written'}`;
  button.dataset.at = String(where);
  button.dataset.part = part;
  if (store?.kind === POINTER && !filler) button.dataset.to = String(store.value);
  return button;
}

/** A header or a footer. @param {Element} cells @param {Moment} moment @param {Piece} piece @param {boolean} isFooter */
function addTag(cells, moment, piece, isFooter) {
  const row = addHtml(cells, 'div', 'row');
  const [at, link] = isFooter ? [piece.end - UNIT, /** @type {Part} */ ('prev')] : [piece.offset, /** @type {Part} */ ('next')];
  addWord(row, moment, at, isFooter ? 'footer' : 'header', '');
  if (piece.state === 'free' || at + LINK === moment.word) addWord(row, moment, at + LINK, link, `${link} `);
  else addHtml(row, 'span', 'word idle', 'no link');
}

/** @param {Piece} piece @param {number} bytes */
function caption({ state, block }, bytes) {
  if (block) return `${block.name}: ${grouped(block.bytes)} bytes${state === 'free' ? ', in a free chunk!' : ''}`;
  return `${state === 'used' ? 'in use' : state === 'free' ? 'free' : run.layout ? 'no chunk' : 'unused'}: ${grouped(bytes)} bytes`;
}

/** What lies between the tags. @param {Element} cells @param {Moment} moment @param {Piece} piece @param {number} from @param {number} to */
function addBody(cells, moment, piece, from, to) {
  const isGap = piece.state === 'gap';
  /** @param {number} bytes */
  const addStretch = (bytes) => addHtml(addHtml(cells, 'div', `body ${piece.state}`), 'span', '', caption(piece, bytes));
  if (!isGap) addStretch(to - from);
  for (const at of wordsIn(from, to, moment, isGap)) {
    if (isGap && at > from) addStretch(at - from);
    addWord(addHtml(cells, 'div', 'row'), moment, at, '', `${offsetText(at)}: `);
    from = at + (lastStore(at, moment.applied)?.bytes ?? LINK);
  }
  if (isGap && to > from) addStretch(to - from);
}

/** @param {Element} panel @param {Moment} moment @param {Piece} piece */
function addPiece(panel, moment, piece) {
  const box = addHtml(panel, 'div', 'piece');
  addHtml(box, 'span', 'offset', offsetText(piece.offset));
  const cells = addHtml(box, 'div', 'cells');
  const hasFooter = piece.isChunk && hasFooters;
  if (piece.isChunk) addTag(cells, moment, piece, false);
  if (piece.state === 'broken') {
    addHtml(cells, 'div', 'body broken', 'broken: no chunk has this length');
    return box;
  }
  addBody(cells, moment, piece, piece.offset + (piece.isChunk ? UNIT : 0), piece.end - (hasFooter ? UNIT : 0));
  if (hasFooter) addTag(cells, moment, piece, true);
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
  const first = Math.max(0, Math.min(centre - SHOWN / 2, pieces.length - SHOWN));
  const shown = pieces.slice(first, first + SHOWN);
  const above = pieces.length - first - shown.length;
  const block = moment.hasReturned ? calls[moment.call].block : null;
  panel.replaceChildren();
  if (first > 0) addButton(panel, 'more', `${grouped(first)} more at lower addresses`, () => lookAt(pieces[first - 1].offset));
  const boxes = shown.map((piece) => addPiece(panel, moment, piece));
  if (above > 0) addButton(panel, 'more', `${grouped(above)} more at higher addresses`, () => lookAt(pieces[first + SHOWN].offset));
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
  const heads = new Set(run.heads.map(([where]) => where));
  const all = run.variables.map((_, i) => FIRST_VARIABLE - i).filter((where) => {
    const store = lastStore(where, moment.applied);
    return where === moment.word || (store && (store.kind !== NUMBER || store.value !== 0 || !wordName(where).endsWith(']')));
  }).sort((a, b) => Number(heads.has(a)) - Number(heads.has(b)) || byName(a, b));
  panel.replaceChildren();
  for (const where of all.filter((at, i) => i < MAX_VARIABLES || at === moment.word))
    addWord(panel, moment, where, heads.has(where) ? 'head' : '', `${wordName(where)} = `);
  if (all.length > MAX_VARIABLES) addHtml(panel, 'span', '', `and ${all.length - MAX_VARIABLES} more`);
  reveal(panel, panel.querySelector('.lit'));
}

/** @param {Element} row @param {Moment} moment @param {Piece[]} pieces @param {number} where */
function drawList(row, moment, pieces, where) {
  for (let links = 0, link; (link = lastStore(where, moment.applied)) && (link.kind !== NUMBER || link.value !== 0); links++) {
    if (links > 0) row.append(' \u2192 ');
    if (links === MAX_LINKS) return row.append('\u2026');
    const piece = pieces[indexAt(pieces, link.value)];
    const isChunk = link.kind === POINTER && piece?.offset === link.value && piece.isChunk;
    if (!isChunk || piece.state !== 'free')
      return void addHtml(row, 'span', 'bad', `${valueText(link, 'next')} (${isChunk ? 'in use' : 'no chunk'}!)`);
    addButton(row, '', offsetText(piece.offset), () => lookAt(piece.offset));
    where = piece.offset + LINK;
  }
}

/** @param {Moment} moment @param {Piece[]} pieces */
function drawLists(moment, pieces) {
  const panel = byId('lists');
  const heads = run.heads.filter(([where]) => valueText(lastStore(where, moment.applied), 'head').match(/^(?!NULL|unset)/))
    .sort((a, b) => a[1] - b[1] || byName(a[0], b[0]));
  panel.replaceChildren(heads.length === 0 && run.layout ? 'Nothing is listed.' : '');
  for (const [where, bin] of heads.slice(0, MAX_LISTS)) {
    const row = addHtml(panel, 'div');
    addHtml(row, 'b', '', bin >= 0 ? `bin ${bin}:` : run.layout === 5 ? `${wordName(where)}:` : 'list:');
    drawList(row, moment, pieces, where);
  }
  if (heads.length > MAX_LISTS) addHtml(panel, 'div', '', `and ${heads.length - MAX_LISTS} more`);
}
