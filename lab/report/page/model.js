// The recorded run, and the heap as it stood after any of its calls.
'use strict';

/**
 * @typedef {object} Run What heaplab wrote into the page.
 * @property {string} allocator
 * @property {string} trace
 * @property {number} layout The stage whose chunks it uses, or 0.
 * @property {number} start The offset of the first chunk.
 * @property {number} binCount 0 if unknown.
 * @property {?string} headline Set if the last call went wrong.
 * @property {string} failure
 * @property {number[]} calls Six to a call: kind, slot, bytes, block, heap size, writes.
 * @property {number[]} writes Three to a header or footer written: offset, word, link.
 *
 * @typedef {{offset: number, bytes: number, born: number, died: number, foreign: boolean}} Block
 * @typedef {{kind: number, bytes: number, block: ?number, origin: number, heap: number, live: number}} Call
 * @typedef {{call: number, word: number, link: ?number}} Write
 *
 * @typedef {object} Piece A chunk, or where there are none, a live block or a gap.
 * @property {number} offset
 * @property {number} end
 * @property {'used'|'free'|'gap'|'broken'} state
 * @property {Block} [block]
 * @property {Write} [header]
 * @property {Write} [footer]
 * @property {number} [units]
 */

const [MALLOC, REALLOC, FREE, FREE_NULL, WRITE, REFUSE, BREAK] = [0, 1, 2, 3, 4, 5, 6];
const UNIT = 16;

/** @type {Run} */
const run = JSON.parse(document.getElementById('run')?.textContent ?? '');
const callCount = Math.floor(run.calls.length / 6);
const hasFooters = run.layout > 3;

/** @type {Call[]} Counting from 1; entry 0 is the empty heap. */
const calls = [{ kind: -1, bytes: 0, block: null, origin: 0, heap: 0, live: 0 }];
/** @type {Block[]} Every block that ever lived, by offset. */
const blocks = [];
/** @type {Map<number, Write[]>} The history of each header and footer. */
const histories = new Map();

function readCalls() {
  /** @type {Map<number, Block>} */
  const slots = new Map();
  let live = 0;
  for (let n = 1; n <= callCount; n++) {
    const [kind, slot, bytes, block, heap] = run.calls.slice(6 * n - 6, 6 * n);
    const old = [REALLOC, FREE, WRITE].includes(kind) ? slots.get(slot) : undefined;
    if (old && (kind === FREE || (kind === REALLOC && (block !== null || bytes === 0)))) {
      old.died = n;
      live -= old.bytes;
      slots.delete(slot);
    }
    if (block !== null && bytes > 0 && [MALLOC, REALLOC, BREAK].includes(kind)) {
      const made = { offset: block, bytes, born: n, died: Infinity, foreign: kind === BREAK };
      blocks.push(made);
      if (!made.foreign) {
        slots.set(slot, made);
        live += bytes;
      }
    }
    calls.push({ kind, bytes, block, origin: old?.born ?? 0, heap, live });
  }
  blocks.sort((a, b) => a.offset - b.offset);
}

function readWrites() {
  for (let call = 1, at = 0; call <= callCount; call++)
    for (let left = run.calls[6 * call - 1]; left > 0; left--, at += 3) {
      const history = histories.get(run.writes[at]) ?? [];
      history.push({ call, word: run.writes[at + 1], link: run.writes[at + 2] });
      histories.set(run.writes[at], history);
    }
}

/**
 * The index of the last item that passes `test`, or -1. Those that pass must come first.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} test
 */
function lastWhere(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** @param {number} offset @param {number} step @returns {Write|undefined} */
function unitAt(offset, step) {
  const history = histories.get(offset) ?? [];
  return history[lastWhere(history, (write) => write.call <= step)];
}

/** @param {number} offset @param {number} step @returns {Piece|undefined} */
function chunkAt(offset, step) {
  const header = unitAt(offset, step);
  if (!header) return undefined;
  const units = hasFooters ? Math.floor(header.word / 2) : header.word;
  const end = offset + units * UNIT;
  if (units < (hasFooters ? 3 : 2) || end > calls[step].heap)
    return { offset, end: offset + UNIT, state: 'broken', header, units };
  const footer = hasFooters ? unitAt(end - UNIT, step) : undefined;
  const state = hasFooters && footer?.word !== units ? 'broken' : hasFooters && header.word % 2 ? 'used' : 'free';
  return { offset, end, state, header, footer, units };
}

/** The heap after `step` calls, in address order. @param {number} step */
function piecesAfter(step) {
  const live = blocks.filter((block) => block.born <= step && step < block.died);
  /** @type {Piece[]} */
  const pieces = [];
  let at = 0;
  /** @param {Piece} piece */
  const add = (piece) => {
    if (at < piece.offset && piece.offset <= calls[step].heap)
      pieces.push({ offset: at, end: piece.offset, state: 'gap' });
    if (piece.end > piece.offset) pieces.push(piece);
    at = Math.max(at, piece.end);
  };

  let chunk = run.layout ? chunkAt(run.start, step) : undefined;
  for (let next = 0; chunk || next < live.length; ) {
    const block = live[next];
    if (chunk && (!block || chunk.offset <= block.offset)) {
      if (block && block.offset < chunk.end) chunk.block = live[next++];
      if (chunk.block && !hasFooters && chunk.state === 'free') chunk.state = 'used';
      add(chunk);
      const goesOn = chunk.end > chunk.offset + UNIT && chunk.end < calls[step].heap;
      chunk = goesOn ? chunkAt(chunk.end, step) : undefined;
    } else {
      add({ offset: block.offset, end: block.offset + block.bytes, state: 'used', block });
      next++;
    }
  }
  add({ offset: calls[step].heap, end: calls[step].heap, state: 'gap' });
  return pieces;
}

/** The index of the piece that holds `offset`, or else of the nearest. @param {Piece[]} pieces @param {number} offset */
function indexAt(pieces, offset) {
  return Math.max(0, lastWhere(pieces, (piece) => piece.offset <= offset));
}

/** The first chunk of each free list, shortest first. @param {Piece[]} pieces */
function listHeads(pieces) {
  const free = pieces.filter((piece) => piece.state === 'free');
  const heads = hasFooters ? free.filter((piece) => piece.footer?.link === null) : free.slice(0, 1);
  return heads.sort((a, b) => (a.units ?? 0) - (b.units ?? 0));
}

readCalls();
readWrites();
