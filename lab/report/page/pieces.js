// The heap at one moment, as chunks, blocks and the gaps between them.

/**
 * @typedef {object} Piece
 * @property {number} offset
 * @property {number} end
 * @property {'used'|'free'|'gap'|'broken'|'prologue'|'epilogue'} state
 * @property {boolean} [isChunk]
 * @property {Block} [block]
 *
 * @typedef {{from: number, to: number}} Span The offsets from `from` up to, but not including, `to`.
 */

/**
 * @param {Piece} piece
 * @param {number} offset
 */
function holds(piece, offset) {
  return piece.offset <= offset && offset < piece.end;
}

/**
 * Whether it is too short for the layout's footer and links.
 * @param {Piece} piece
 */
function isMini(piece) {
  return piece.end - piece.offset <= layout.miniBytes;
}

/**
 * Whether it holds the block of the call that has just returned.
 * @param {Piece} piece
 * @param {Moment} moment
 */
function isCurrent(piece, moment) {
  const { block } = calls[moment.call];
  if (!moment.hasReturned || block === null) return false;
  return holds(piece, block);
}

/**
 * @param {number} offset
 * @param {Moment} moment
 * @param {number} size The heap's.
 * @returns {Piece|undefined}
 */
function chunkAt(offset, moment, size) {
  const header = offset < size ? lastStore(offset, moment.applied) : undefined;
  if (!header) return undefined;
  const bytes = header.kind === NUMBER ? sizeIn(layout.header, header.value) : Infinity;
  const tagOnly = { offset, end: offset + layout.payloadOffset, isChunk: true };
  const blocksEnd = size - layout.tailBytes;
  // Until the epilogue has moved up to a new break, it is still the epilogue.
  const isOldEpilogue = bytes === layout.uncountedBytes && !moment.hasReturned;
  const isEpilogue = layout.hasEpilogue && (offset === blocksEnd || isOldEpilogue);
  if (isEpilogue) return { ...tagOnly, state: 'epilogue' };
  if (bytes < layout.minBytes || offset + bytes > blocksEnd) return { ...tagOnly, state: 'broken' };

  const status = layout.status && lastStore(offset + layout.status.offset, moment.applied);
  const isFree = !layout.status || saysFree(layout.status, status?.value ?? 0);
  const whole = { offset, end: offset + bytes, isChunk: true };
  if (offset < layout.firstBlock) return { ...whole, state: 'prologue' };
  return { ...whole, state: isFree ? 'free' : 'used' };
}

/**
 * In address order.
 * @param {Moment} moment
 */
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
  let next = 0;
  while (chunk || next < live.length) {
    const block = live[next];
    if (chunk && (!block || chunk.offset <= block.offset)) {
      if (block && block.offset < chunk.end) {
        chunk.block = block;
        next++;
      }
      if (chunk.block && !layout.status && chunk.state === 'free') chunk.state = 'used';
      add(chunk);
      const isLast = chunk.state === 'broken' || chunk.state === 'epilogue';
      chunk = isLast ? undefined : chunkAt(chunk.end, moment, size);
    } else {
      add({ offset: block.offset, end: block.offset + block.bytes, state: 'used', block });
      next++;
    }
  }
  add({ offset: size, end: size, state: 'gap' });
  return pieces;
}

/**
 * The index of the piece that holds `offset`, or else of the nearest.
 * @param {Piece[]} pieces
 * @param {number} offset
 */
function indexAt(pieces, offset) {
  return Math.max(0, lastWhere(pieces, (piece) => piece.offset <= offset));
}

/**
 * Whether a word holds the value that first broke a rule.
 * @param {number} where
 * @param {Moment} moment
 */
function isWrong(where, moment) {
  if (where !== run.fault.word || moment.call < run.fault.call) return false;
  const storeNow = lastStore(where, moment.applied);
  const storeAtFault = lastStore(where, calls[run.fault.call].applied);
  return storeNow?.index === storeAtFault?.index;
}

/**
 * The words of a span that are worth a row, in address order.
 * @param {Span} span
 * @param {Moment} moment
 * @param {(store: Store) => boolean} isOfInterest Is given the last store to each word.
 */
function wordsIn(span, moment, isOfInterest) {
  const MOST_AT_EACH_END = 5;
  const lit = litHeapWord(moment);
  const mustShow = (/** @type {number} */ at) => at === lit || isWrong(at, moment);

  const first = lastWhere(written, (at) => at < span.from) + 1;
  const end = lastWhere(written, (at) => at < span.to) + 1;
  const candidates = written.slice(first, end).filter((at) => {
    const store = lastStore(at, moment.applied);
    return mustShow(at) || (store && isOfInterest(store));
  });
  const words = candidates.filter((at, i) => {
    const isNearAnEnd = i < MOST_AT_EACH_END || i >= candidates.length - MOST_AT_EACH_END;
    return isNearAnEnd || rootAt(at);
  });
  const isLitInSpan = lit !== null && span.from <= lit && lit < span.to;
  if (isLitInSpan && !words.includes(lit)) words.push(lit);

  const visible = words.filter((at) => mustShow(at) || !fillerOf(at, moment));
  return visible.sort((a, b) => a - b);
}

/**
 * Those that still hold what the allocator wrote.
 * @param {Span} span
 * @param {Moment} moment
 */
function wordsInGap(span, moment) {
  return wordsIn(span, moment, () => true);
}

/**
 * Those that the allocator has written in the call that is running.
 * @param {Span} span
 * @param {Moment} moment
 */
function wordsInBlock(span, moment) {
  return wordsIn(span, moment, (store) => store.call === moment.call && !moment.hasReturned);
}
