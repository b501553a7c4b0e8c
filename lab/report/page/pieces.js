// The heap at one moment, as chunks, blocks and the gaps between them.

/**
 * @typedef {object} Piece
 * @property {number} offset
 * @property {number} end
 * @property {'used'|'free'|'gap'|'broken'|'prologue'|'epilogue'} state
 * @property {boolean} [isChunk]
 * @property {Block} [block]
 */

/** @param {number} offset @param {Moment} moment @param {number} size The heap's. @returns {Piece|undefined} */
function chunkAt(offset, moment, size) {
  const header = offset < size ? lastStore(offset, moment.applied) : undefined;
  if (!header) return undefined;
  const bytes = header.kind === NUMBER ? sizeIn(layout.header, header.value) : Infinity;
  const tagOnly = { offset, end: offset + layout.payloadOffset, isChunk: true };
  // Until the epilogue has moved up to a new break, it is still the epilogue.
  const isAtEnd = offset === size - layout.tailBytes || (bytes === layout.uncountedBytes && !moment.hasReturned);
  if (layout.hasEpilogue && isAtEnd) return { ...tagOnly, state: 'epilogue' };
  if (bytes < layout.minBytes || offset + bytes > size - layout.tailBytes) return { ...tagOnly, state: 'broken' };
  const status = layout.status && lastStore(offset + layout.status.offset, moment.applied);
  const isFree = !layout.status || saysFree(layout.status, status?.value ?? 0);
  const whole = { offset, end: offset + bytes, isChunk: true };
  if (offset < layout.firstBlock) return { ...whole, state: 'prologue' };
  return { ...whole, state: isFree ? 'free' : 'used' };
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

  let chunk = run.layout ? chunkAt(layout.start, moment, size) : undefined;
  for (let next = 0; chunk || next < live.length; ) {
    const block = live[next];
    if (chunk && (!block || chunk.offset <= block.offset)) {
      if (block && block.offset < chunk.end) chunk.block = live[next++];
      if (chunk.block && !layout.status && chunk.state === 'free') chunk.state = 'used';
      add(chunk);
      chunk = ['broken', 'epilogue'].includes(chunk.state) ? undefined : chunkAt(chunk.end, moment, size);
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

/** Whether a word holds the value that first broke a rule. @param {number} where @param {Moment} moment */
function isWrong(where, moment) {
  if (where !== run.fault.word || moment.call < run.fault.call) return false;
  return lastStore(where, moment.applied)?.index === lastStore(where, calls[run.fault.call].applied)?.index;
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
      return at === moment.word || isWrong(at, moment) || (store && (isGap || (store.call === moment.call && !moment.hasReturned)));
    });
  const words = all.filter((at, i) => i < MOST || i >= all.length - MOST || at === moment.word || rootAt(at));
  const lit = moment.word ?? NaN;
  if (from <= lit && lit < to && !words.includes(lit)) words.push(lit);
  return words.filter((at) => at === lit || isWrong(at, moment) || !fillerOf(at, moment)).sort((a, b) => a - b);
}
