// Starts a lecture's page, which draws the heap as one strip with every chunk to scale.

/**
 * The offsets that the strip covers: every block of the run, and some of the heap on each side.
 * Most of the heap is often one free chunk, beside which the others would be too thin to see.
 * The range is the same after every call, so that a chunk never moves on the screen.
 */
function rangeToDraw() {
  const MARGIN = 0.2;
  const low = Math.min(...blocks.map(({ offset }) => offset - layout.payloadOffset));
  const high = Math.max(...blocks.map(({ offset, bytes }) => offset + bytes));
  const margin = (high - low) * MARGIN;
  return { from: Math.max(0, low - margin), to: Math.min(peakHeap, high + margin) };
}
const drawnRange = rangeToDraw();

/**
 * Lays `element` over the bytes [from, to) of a parent that covers `whole`.
 * @param {HTMLElement} element
 * @param {number} from
 * @param {number} to
 * @param {Span} whole
 */
function placeToScale(element, from, to, whole) {
  const percent = (/** @type {number} */ bytes) => `${(100 * bytes) / (whole.to - whole.from)}%`;
  element.style.left = percent(from - whole.from);
  element.style.width = percent(to - from);
}

/**
 * Adds the payload, the tags and the links.
 * @param {HTMLElement} cells
 * @param {Piece} piece
 * @param {Span} visible
 */
function addPartsToScale(cells, piece, visible) {
  const { block } = piece;
  if (block) {
    const payload = addHtml(cells, 'div', 'used');
    placeToScale(payload, block.offset, block.offset + block.bytes, visible);
  }
  if (!piece.isChunk) return;
  const header = addHtml(cells, 'div', 'tag');
  placeToScale(header, piece.offset, piece.offset + layout.payloadOffset, visible);
  if (layout.footer) {
    const footer = addHtml(cells, 'div', 'tag');
    placeToScale(footer, placeOf(layout.footer, piece), piece.end, visible);
  }
  const written = slotsOf(piece, now).find(({ at }) => at === now.word);
  if (written) {
    const lit = addHtml(cells, 'div', 'lit');
    lit.dataset.part = written.part;
    placeToScale(lit, written.at, written.at + written.bytes, visible);
  }
}

/** @param {Piece} piece */
function nameInStrip({ state, block }) {
  if (block) return block.name;
  if (state === 'gap') return 'no chunk';
  return state === 'used' ? 'in use' : state;
}

/**
 * @param {HTMLElement} strip
 * @param {Piece} piece
 */
function addPieceToScale(strip, piece) {
  const visible = { from: Math.max(piece.offset, drawnRange.from), to: Math.min(piece.end, drawnRange.to) };
  if (visible.from >= visible.to) return;
  const box = addHtml(strip, 'div', 'piece');
  placeToScale(box, visible.from, visible.to, drawnRange);
  box.classList.toggle('cutLeft', piece.offset < visible.from);
  box.classList.toggle('cutRight', visible.to < piece.end);
  box.classList.toggle('current', isCurrent(piece, now));

  const cells = addHtml(box, 'div', piece.state === 'free' ? 'cells free' : 'cells');
  addPartsToScale(cells, piece, visible);
  addHtml(box, 'span', 'offset', offsetText(piece.offset));
  const label = addHtml(box, 'div', 'label');
  addHtml(label, 'b', '', nameInStrip(piece));
  addHtml(label, 'span', '', grouped(piece.end - piece.offset));
  box.classList.toggle('thin', label.offsetWidth > box.offsetWidth);
}

/**
 * A thin chunk's label is wider than the chunk, so it could run off the screen or hide another.
 * @param {HTMLElement} strip
 */
function placeThinLabels(strip) {
  const stripRight = strip.getBoundingClientRect().right;
  let takenTo = -Infinity;
  for (const label of strip.querySelectorAll('.thin .label')) {
    if (label.getBoundingClientRect().right > stripRight) label.classList.add('flushRight');
    const { left, right } = label.getBoundingClientRect();
    if (left < takenTo) label.classList.add('below');
    else takenTo = right;
  }
}

function drawStrip() {
  const strip = byId('heap');
  strip.replaceChildren();
  for (const piece of pieces) addPieceToScale(strip, piece);
  placeThinLabels(strip);
  if (pieces.length === 0) addHtml(strip, 'p', '', 'The heap is empty.');
}

byId('title').textContent = document.title;
byId('heading').textContent = 'Chunks to scale, with sizes in bytes';
addHtml(byId('key'), 'i', 'padding').after('padding');
byId('storeKeys').hidden = !hasSource;
document.body.classList.toggle('withSource', hasSource);
// A presenter's remote control sends Page Up and Page Down, so those move by one call.
start({ drawHeap: drawStrip, playMilliseconds: 2000, callsPerPageKey: 1 }, afterCall(1));
