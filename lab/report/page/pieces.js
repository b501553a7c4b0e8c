// The heap at one moment, as chunks, blocks and the gaps between them.

/**
 * @typedef {object} Piece
 * @property {number} offset
 * @property {number} end
 * @property {'used'|'free'|'gap'|'broken'} state
 * @property {boolean} [isChunk]
 * @property {Block} [block]
 */

const [UNIT, LINK] = [16, 8];
const hasFooters = run.layout > 3;

/** @param {number} offset @param {Moment} moment @param {number} size @returns {Piece|undefined} */
function chunkAt(offset, moment, size) {
  const header = offset < size ? lastStore(offset, moment.applied) : undefined;
  if (!header) return undefined;
  const units = hasFooters ? Math.floor(header.value / 2) : header.value;
  const end = offset + units * UNIT;
  if (header.kind !== NUMBER || units < (hasFooters ? 3 : 2) || end > size)
    return { offset, end: offset + UNIT, state: 'broken', isChunk: true };
  return { offset, end, state: hasFooters && header.value % 2 ? 'used' : 'free', isChunk: true };
}

/** In address order. @param {Moment} moment */
function piecesAt(moment) {
  const live = blocks.filter((block) => isBorn(block, moment) && moment.call < block.died);
  const size = heapSizeAt(moment);
  /** @type {Piece[]} */
  const pieces = [];
  let at = 0;
  /** @param {Piece} piece */
  const add = (piece) => {
    if (at < piece.offset && piece.offset <= size) pieces.push({ offset: at, end: piece.offset, state: 'gap' });
    if (piece.end > piece.offset) pieces.push(piece);
    at = Math.max(at, piece.end);
  };

  let chunk = run.layout ? chunkAt(run.start, moment, size) : undefined;
  for (let next = 0; chunk || next < live.length; ) {
    const block = live[next];
    if (chunk && (!block || chunk.offset <= block.offset)) {
      if (block && block.offset < chunk.end) chunk.block = live[next++];
      if (chunk.block && !hasFooters && chunk.state === 'free') chunk.state = 'used';
      add(chunk);
      chunk = chunk.state === 'broken' ? undefined : chunkAt(chunk.end, moment, size);
    } else {
      add({ offset: block.offset, end: block.offset + block.bytes, state: 'used', block });
      next++;
    }
  }
  add({ offset: size, end: size, state: 'gap' });
  return pieces;
}

/** The index of the piece that holds `offset`, or else of the nearest. @param {Piece[]} pieces @param {number} offset */
function indexAt(pieces, offset) {
  return Math.max(0, lastWhere(pieces, (piece) => piece.offset <= offset));
}

/**
 * The words of [from, to) that are worth a row: in a gap, all that still hold what the allocator
 * wrote; elsewhere, those that it has written in this call.
 * @param {number} from @param {number} to @param {Moment} moment @param {boolean} isGap
 */
function wordsIn(from, to, moment, isGap) {
  const MOST = 5; // at each end
  const all = written.slice(lastWhere(written, (at) => at < from) + 1, lastWhere(written, (at) => at < to) + 1)
    .filter((at) => {
      const store = lastStore(at, moment.applied);
      return at === moment.word || (store && (isGap || (store.call === moment.call && !moment.hasReturned)));
    });
  const words = all.filter((at, i) => i < MOST || i >= all.length - MOST || at === moment.word);
  const lit = moment.word ?? NaN;
  if (from <= lit && lit < to && !words.includes(lit)) words.push(lit);
  return words.filter((at) => at === lit || !fillerOf(at, moment)).sort((a, b) => a - b);
}
