// The heap panel: the pieces near the action, with their words, and an arrow for each pointer.

const MAX_PIECES = 16;

/** In pixels. An arrow's two ends are measured down from the top of what they touch. */
const ARROW = { tail: 13, head: 6, leastBulge: 26, mostBulge: 78, lengthPerBulge: 7 };

/** @typedef {{at: number, bytes: number, part: Part}} Slot A word that the layout gives a meaning. */

/**
 * A stage's chunk has room for links while it is in use, so a store to one is shown even then.
 * @param {Field} link
 * @param {Piece} piece
 * @param {Moment} moment
 */
function isLinkShown(link, piece, moment) {
  if (piece.state === 'free') return true;
  return layout.stage !== 0 && placeOf(link, piece) === moment.word;
}

/**
 * A chunk's tags and links, in address order.
 * @param {Piece} piece
 * @param {Moment} moment
 * @returns {Slot[]}
 */
function slotsOf(piece, moment) {
  /** @type {(part: Part, field: Field) => Slot} */
  const slot = (part, field) => ({ at: placeOf(field, piece), bytes: field.bytes, part });

  const slots = [slot('header', layout.header)];
  const hasBody = ['free', 'used', 'prologue'].includes(piece.state) && !isMini(piece);
  if (!hasBody) return slots;

  const { footer, next, prev } = layout;
  const hasFooter = piece.state === 'free' || layout.hasFootersInUse;
  if (footer && hasFooter) slots.push(slot('footer', footer));
  if (next && isLinkShown(next, piece, moment)) slots.push(slot('next', next));
  if (prev && isLinkShown(prev, piece, moment)) slots.push(slot('prev', prev));
  return slots.sort((a, b) => a.at - b.at);
}

/**
 * A stage's tag shares its unit, and so its row, with a link.
 * @param {Element} cells
 * @param {Moment} moment
 * @param {Slot[]} slots
 */
function addStageSlots(cells, moment, slots) {
  /** @type {?Element} */
  let row = null;
  for (const { at, part } of slots) {
    if (!row || isTag(part)) row = addHtml(cells, 'div', 'row');
    addWord(row, moment, at, part, isTag(part) ? '' : `${part} `);
  }
  if (row && slots.length === 1) addHtml(row, 'span', 'word idle', 'no link');
}

/**
 * In a layout that was learned, each tag has a row of its own, and the links share one.
 * @param {Element} cells
 * @param {Moment} moment
 * @param {Slot[]} slots
 */
function addLearnedSlots(cells, moment, slots) {
  /** @type {?Element} */
  let row = null;
  for (const { at, part } of slots) {
    if (!row || isTag(part)) row = addHtml(cells, 'div', 'row');
    addWord(row, moment, at, part, `${part} `);
    if (isTag(part)) row = null;
  }
}

/**
 * @param {Piece} piece
 * @param {number} bytes How many the caption stands for.
 */
function caption(piece, bytes) {
  const { state, block } = piece;
  if (block) {
    const warning = state === 'free' ? `, in a free ${noun}!` : '';
    return `${block.name}: ${grouped(block.bytes)} bytes${warning}`;
  }
  const size = `${grouped(bytes)} bytes`;
  if (state === 'used') return `in use: ${size}`;
  if (state !== 'gap') return `${state}: ${size}`;
  const isAmongBlocks = run.layout && piece.offset >= layout.firstBlock;
  return isAmongBlocks ? `no ${noun}: ${size}` : `unused: ${size}`;
}

/**
 * Adds one captioned box for a run of bytes, unless there are none.
 * @param {Element} cells
 * @param {Piece} piece
 * @param {number} bytes
 */
function addStretch(cells, piece, bytes) {
  if (bytes <= 0) return;
  const body = addHtml(cells, 'div', `body ${piece.state}`);
  addHtml(body, 'span', '', caption(piece, bytes));
}

/**
 * Adds a row for a word that is neither a tag nor a block's link.
 * @param {Element} cells
 * @param {Moment} moment
 * @param {number} at
 */
function addLooseWord(cells, moment, at) {
  const row = addHtml(cells, 'div', 'row');
  addWord(row, moment, at, partOfLooseWord(at), `${offsetText(at)}: `);
}

/**
 * Outside the blocks an allocator may keep its own data, so each word is drawn in its place.
 * @param {Element} cells
 * @param {Moment} moment
 * @param {Piece} piece
 * @param {Span} span
 */
function addGapBody(cells, moment, piece, span) {
  let drawnTo = span.from;
  for (const at of wordsInGap(span, moment)) {
    addStretch(cells, piece, at - drawnTo);
    addLooseWord(cells, moment, at);
    const wordBytes = lastStore(at, moment.applied)?.bytes ?? 0;
    drawnTo = at + wordBytes;
  }
  addStretch(cells, piece, span.to - drawnTo);
}

/**
 * Adds what lies between the tags.
 * @param {Element} cells
 * @param {Moment} moment
 * @param {Piece} piece
 * @param {Span} span
 */
function addBody(cells, moment, piece, span) {
  switch (piece.state) {
    case 'broken':
      addHtml(cells, 'div', 'body broken', `broken: no ${noun} has this size`);
      break;
    case 'epilogue':
      addHtml(cells, 'div', 'body end', 'epilogue');
      break;
    case 'prologue':
      addHtml(cells, 'div', 'body end', 'prologue');
      addGapBody(cells, moment, piece, span);
      break;
    case 'gap':
      addGapBody(cells, moment, piece, span);
      break;
    default:
      addStretch(cells, piece, span.to - span.from);
      for (const at of wordsInBlock(span, moment)) addLooseWord(cells, moment, at);
  }
}

/**
 * @param {Element} cells
 * @param {Moment} moment
 * @param {Piece} piece
 */
function addChunk(cells, moment, piece) {
  const slots = slotsOf(piece, moment);
  const footer = slots.find((slot) => slot.part === 'footer');
  const bodyEnd = footer ? footer.at : piece.end;
  const leading = slots.filter((slot) => slot.at < bodyEnd);
  const trailing = slots.filter((slot) => slot.at >= bodyEnd);
  const leadingEnds = leading.map((slot) => slot.at + slot.bytes);
  const bodyStart = Math.max(piece.offset + layout.payloadOffset, ...leadingEnds);

  const addSlots = layout.stage ? addStageSlots : addLearnedSlots;
  addSlots(cells, moment, leading);
  addBody(cells, moment, piece, { from: bodyStart, to: bodyEnd });
  addSlots(cells, moment, trailing);
}

/**
 * @param {Element} panel
 * @param {Moment} moment
 * @param {Piece} piece
 */
function addPiece(panel, moment, piece) {
  const box = addHtml(panel, 'div', 'piece');
  const label = piece.isChunk ? labelOf(piece.offset) : piece.offset;
  addHtml(box, 'span', 'offset', offsetText(label));
  const cells = addHtml(box, 'div', 'cells');
  if (piece.isChunk) addChunk(cells, moment, piece);
  else addBody(cells, moment, piece, { from: piece.offset, to: piece.end });
  return box;
}

/**
 * @param {Element} svg
 * @param {HTMLElement} word
 * @param {HTMLElement} target
 */
function addArrow(svg, word, target) {
  const tailY = word.offsetTop + ARROW.tail;
  const headY = target.offsetTop + ARROW.head;
  // A longer arrow swings out further, so that it goes round the shorter ones.
  const length = Math.abs(headY - tailY);
  const bulge = Math.min(ARROW.mostBulge, ARROW.leastBulge + length / ARROW.lengthPerBulge);
  addSvg(svg, 'path', {
    class: word.dataset.part === 'prev' ? 'arc back' : 'arc',
    d: `M0 ${tailY}C${bulge} ${tailY} ${bulge} ${headY} 2 ${headY}`,
  });
}

/**
 * From each word that points into the heap to the word or the piece there.
 * @param {HTMLElement} panel
 * @param {Piece[]} shown
 * @param {HTMLElement[]} boxes One for each piece that is shown.
 */
function drawArrows(panel, shown, boxes) {
  const svg = addSvg(panel, 'svg', { id: 'arrows' });
  const arrowhead = { id: 'arrow', markerWidth: 7, markerHeight: 6, refX: 6, refY: 3, orient: 'auto' };
  const marker = addSvg(svg, 'marker', arrowhead);
  addSvg(marker, 'path', { d: 'M0 0L7 3L0 6z' });

  const pointers = /** @type {NodeListOf<HTMLElement>} */ (panel.querySelectorAll('[data-to]'));
  for (const word of pointers) {
    const to = Number(word.dataset.to);
    const wordThere = /** @type {?HTMLElement} */ (panel.querySelector(`[data-at="${to}"]`));
    const boxThere = boxes[shown.findIndex((piece) => holds(piece, to))];
    const target = wordThere ?? boxThere;
    if (target) addArrow(svg, word, target);
  }
}

/**
 * Adds a button that stands for the pieces that do not fit on one side.
 * @param {Element} panel
 * @param {number} count
 * @param {'lower'|'higher'} side
 * @param {Piece} nearest
 */
function addMoreButton(panel, count, side, nearest) {
  const text = `${grouped(count)} more at ${side} addresses`;
  addButton(panel, 'more', text, () => lookAt(nearest.offset));
}

/**
 * A word beyond either end of the heap is in no piece, so it needs a row of its own.
 * @param {Element} panel
 * @param {Moment} moment
 */
function addWordOutsideHeap(panel, moment) {
  const word = litHeapWord(moment);
  if (word === null) return;
  const isInside = 0 <= word && word < heapSizeAt(moment);
  if (isInside) return;
  const row = addHtml(panel, 'div', 'row');
  addWord(row, moment, word, '', `outside the heap, ${offsetText(word)}: `);
}

/**
 * @param {Moment} moment
 * @param {Piece[]} pieces
 * @param {number} focus The offset to bring into view.
 * @returns {Piece[]} Those shown.
 */
function drawPieces(moment, pieces, focus) {
  const centre = indexAt(pieces, focus);
  const first = windowStart(centre, MAX_PIECES, pieces.length);
  const shown = pieces.slice(first, first + MAX_PIECES);
  const end = first + shown.length;

  const panel = byId('heap');
  panel.replaceChildren();
  if (first > 0) addMoreButton(panel, first, 'lower', pieces[first - 1]);
  const boxes = shown.map((piece) => addPiece(panel, moment, piece));
  if (end < pieces.length) addMoreButton(panel, pieces.length - end, 'higher', pieces[end]);
  if (pieces.length === 0) addHtml(panel, 'div', 'body', 'The heap is empty.');
  addWordOutsideHeap(panel, moment);

  const current = shown.findIndex((piece) => isCurrent(piece, moment));
  if (current >= 0) boxes[current].classList.add(isBad(moment) ? 'wrong' : 'current');
  drawArrows(panel, shown, boxes);

  const lit = /** @type {?HTMLElement} */ (panel.querySelector('.lit'));
  if (lit && focus === moment.word) reveal(panel, lit);
  else reveal(panel, boxes[centre - first]);
  return shown;
}
