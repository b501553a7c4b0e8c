// A few pieces of the heap in full, and the free lists.

const [SHOWN, BOX_WIDTH, BOX_TOP, TAG_HEIGHT, BODY_HEIGHT] = [8, 140, 62, 38, 56];
const [MAX_LISTS, MAX_LINKS] = [40, 10];

/** @param {Element} svg */
function addDefinitions(svg) {
  const defs = addSvg(svg, 'defs', {});
  const hatch = addSvg(defs, 'pattern', { id: 'hatch', width: 8, height: 8, patternUnits: 'userSpaceOnUse' });
  addSvg(hatch, 'path', { d: 'M0 8L8 0', stroke: '#ccd2da' });
  const arrow = addSvg(defs, 'marker', { id: 'arrow', markerWidth: 7, markerHeight: 6, refX: 6, refY: 3, orient: 'auto' });
  addSvg(arrow, 'path', { d: 'M0 0L7 3L0 6z', fill: INK });
}

/** @param {Piece} piece */
function captions({ state, block, offset, end }) {
  if (!block) return [state === 'used' ? 'in use' : state === 'gap' && run.layout ? 'no chunk' : state,
    state === 'broken' ? '' : `${grouped(end - offset)} bytes`];
  const owner = block.foreign ? 'other code' : `call ${block.born}`;
  return [state === 'used' ? owner : `${state}: ${owner}`, `${grouped(block.bytes)} bytes`];
}

/**
 * A header or a footer. @param {Element} box @param {number} y @param {string} length
 * @param {string} name Of its link, or '' to show none. @param {?number|undefined} link
 */
function addTag(box, y, length, name, link) {
  const x = BOX_WIDTH / 2;
  addSvg(box, 'rect', { class: 'tag', y, width: BOX_WIDTH, height: TAG_HEIGHT });
  addSvg(box, 'text', { x, y: y + 16 }, length);
  if (!name) return;
  const text = addSvg(box, 'text', { x, y: y + 31 }, `${name} ${offsetText(link)}`);
  if (typeof link !== 'number') return;
  text.classList.add('link');
  text.addEventListener('click', () => lookAt(link));
}

/** @param {Element} box @param {Piece} piece */
function drawPiece(box, piece) {
  const { header, footer, state } = piece;
  const y = header ? TAG_HEIGHT : 0;
  const height = BODY_HEIGHT + 2 * TAG_HEIGHT - y - (header && hasFooters ? TAG_HEIGHT : 0);
  const [name, size] = captions(piece);
  const units = (/** @type {number|undefined} */ n) => (n === undefined ? 'unset' : n > 2 ** 36 ? 'wild' : `${n} units`);
  addSvg(box, 'rect', { class: state, y, width: BOX_WIDTH, height });
  addSvg(box, 'text', { class: 'name', x: BOX_WIDTH / 2, y: y + height / 2 - 2 }, name);
  addSvg(box, 'text', { x: BOX_WIDTH / 2, y: y + height / 2 + 15 }, size);
  addSvg(box, 'text', { class: 'offset', x: 2, y: -6 }, offsetText(piece.offset));
  if (header) addTag(box, 0, `header: ${units(piece.units)}`, state === 'free' ? 'next' : '', header.link);
  if (header && hasFooters) addTag(box, y + height, `footer: ${units(footer?.word)}`, state === 'free' ? 'prev' : '', footer?.link);
}

/** @param {Element} svg @param {Piece[]} shown @param {number} from @param {?number|undefined} link @param {boolean} isNext */
function drawLink(svg, shown, from, link, isNext) {
  const to = shown.findIndex((piece) => piece.offset === link);
  if (to < 0) return;
  const y = isNext ? BOX_TOP : BOX_TOP + BODY_HEIGHT + 2 * TAG_HEIGHT;
  const bend = y + (isNext ? -1 : 1) * (38 + 5 * Math.abs(to - from));
  const [x0, x1] = [(from + 0.85) * BOX_WIDTH, (to + 0.62) * BOX_WIDTH];
  addSvg(svg, 'path', { class: isNext ? 'arc' : 'arc back', d: `M${x0} ${y}C${x0} ${bend} ${x1} ${bend} ${x1} ${y}` });
}

/** @param {Piece[]} shown @param {?number} current The call's block. @param {boolean} isBad */
function drawCloseup(shown, current, isBad) {
  const svg = byId('closeup');
  svg.replaceChildren();
  addDefinitions(svg);
  shown.forEach((piece, i) => {
    const box = addSvg(svg, 'g', { class: 'piece', transform: `translate(${i * BOX_WIDTH} ${BOX_TOP})` });
    drawPiece(box, piece);
    if (current !== null && piece.offset <= current && current < piece.end)
      addSvg(box, 'rect', { class: isBad ? 'wrong' : 'current', x: 2, width: BOX_WIDTH - 4, height: BODY_HEIGHT + 2 * TAG_HEIGHT });
    if (piece.state === 'free') {
      drawLink(svg, shown, i, piece.header?.link, true);
      drawLink(svg, shown, i, piece.footer?.link, false);
    }
  });
}

/** @param {Element} row @param {Piece[]} pieces @param {Piece} head */
function drawList(row, pieces, head) {
  addHtml(row, 'b', run.layout === 5 ? `bin ${Math.min(head.units ?? 0, (run.binCount || 1024) - 1)}` : 'list');
  /** @type {?number|undefined} */
  let at = head.offset;
  for (let links = 0; typeof at === 'number'; links++) {
    if (links > 0) row.append(' \u2192 ');
    if (links === MAX_LINKS) return row.append('\u2026');
    /** @type {Piece} */
    const piece = pieces[indexAt(pieces, at)];
    if (piece.offset !== at || piece.state !== 'free') {
      addHtml(row, 'span', `${offsetText(at)} is no free chunk`).className = 'bad';
      return;
    }
    addHtml(row, 'button', offsetText(at)).addEventListener('click', () => lookAt(piece.offset));
    at = piece.header?.link;
  }
}

/** @param {Piece[]} pieces */
function drawLists(pieces) {
  const lists = byId('lists');
  const heads = listHeads(pieces);
  lists.replaceChildren(heads.length === 0 ? 'Nothing is listed.' : '');
  for (const head of heads.slice(0, MAX_LISTS)) drawList(addHtml(lists, 'div'), pieces, head);
  if (heads.length > MAX_LISTS) addHtml(lists, 'div', `and ${heads.length - MAX_LISTS} more`);
}
