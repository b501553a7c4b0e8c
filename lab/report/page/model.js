// The recorded run, and what memory held at any moment of it.
'use strict';

/**
 * @typedef {object} Run What heaplab wrote into the page.
 * @property {string} allocator
 * @property {string} trace
 * @property {?Layout} layout Null if it was not recognised.
 * @property {?string} headline Set if the last call went wrong.
 * @property {string} failure
 * @property {boolean} isSure Of the first suspect.
 * @property {(Moment & {why: string})[]} suspects
 * @property {{call: number, word: ?number}} fault Where the heap first went wrong, if a call did.
 * @property {{heap: number, stores: number}} setUp What was done before the first call.
 * @property {number[]} calls Six to a call: kind + 16 * route, slot, bytes, block, heap size, stores.
 * @property {string[]} ids One for each call, if the user typed them.
 * @property {number[]} stores Three to a store: where, 4 * bytes + kind of value, value.
 * @property {number[]} lines Three to a store, for a short trace only: file, line, heap size.
 * @property {{name: string, text: string}[]} files
 * @property {string[]} variables Variable i is at FIRST_VARIABLE - i; a word of the heap is at its offset.
 * @property {Root[]} roots The words outside the blocks that lead to them.
 *
 * @typedef {{where: number, index: number, isRover: boolean, form: LinkForm}} Root
 *
 * @typedef {object} Moment
 * @property {number} call The one that is running, or has just returned.
 * @property {number} applied How many stores have been made.
 * @property {boolean} [hasReturned]
 * @property {?number} [word] The one to light up.
 * @property {number} [file]
 * @property {number} [line]
 *
 * @typedef {{offset: number, bytes: number, born: number, died: number, name: string}} Block
 * @typedef {{kind: number, route: number, bytes: number, block: ?number, name: string, heap: number, live: number, applied: number}} Call
 * @typedef {{index: number, call: number, where: number, bytes: number, kind: number, value: number}} Store
 */

// These numbers must match the enums in trace/call.h, and ValueKind in report/pagedata.c.
const [MALLOC, REALLOC, FREE, FREE_NULL, WRITE, REFUSE, BREAK, INIT] = [0, 1, 2, 3, 4, 5, 6, 9];
const [BY_REALLOC, BY_CALLOC] = [1, 2];
const [NUMBER, POINTER] = [0, 1];
const FIRST_VARIABLE = -(2 ** 40);

/**
 * Whether a word is one of the allocator's variables, and not in the heap.
 * @param {number} where
 */
const isVariable = (where) => where <= FIRST_VARIABLE;

/** @type {Run} */
const run = JSON.parse(document.getElementById('run')?.textContent ?? '');
const callCount = Math.floor(run.calls.length / 6);
const hasSource = run.files.length > 0;

/** @type {Call[]} Counting from 1; entry 0 is the set-up. */
const calls = [{
  kind: -1, route: 0, bytes: 0, block: null, name: '',
  heap: run.setUp.heap, live: 0, applied: run.setUp.stores,
}];
/**
 * How things stood as a call began.
 * @param {number} call
 */
const before = (call) => calls[call - 1] ?? { heap: 0, applied: 0 };
/** @type {Block[]} Every block that ever lived, by offset. */
const blocks = [];
/** @type {Map<number, number[]>} The stores to each word. */
const histories = new Map();

/**
 * What to call the block that call `n` makes.
 * @param {number} n
 * @param {number} kind
 */
function blockName(n, kind) {
  if (kind === BREAK) return 'other code';
  return run.ids.length > 0 ? `id ${run.ids[n - 1]}` : `call ${n}`;
}

function readCalls() {
  /** @type {Map<number, Block>} */
  const slots = new Map();
  let live = 0;
  for (let n = 1; n <= callCount; n++) {
    const [code, slot, bytes, block, heap, stores] = run.calls.slice(6 * n - 6, 6 * n);
    const kind = code % 16;
    const route = code >> 4;
    if (kind === INIT) {
      for (const lost of slots.values()) lost.died = n;
      slots.clear();
      live = 0;
    }
    const old = [REALLOC, FREE, WRITE].includes(kind) ? slots.get(slot) : undefined;
    const endsOld = kind === FREE || (kind === REALLOC && block !== null);
    if (old && endsOld) {
      old.died = n;
      live -= old.bytes;
      slots.delete(slot);
    }
    const name = blockName(n, kind);
    const takesMemory = bytes > 0 && [MALLOC, REALLOC, BREAK].includes(kind);
    if (takesMemory && block !== null) {
      const made = { offset: block, bytes, born: n, died: Infinity, name };
      blocks.push(made);
      if (kind !== BREAK) {
        slots.set(slot, made);
        live += bytes;
      }
    }
    const applied = calls[n - 1].applied + stores;
    calls.push({ kind, route, bytes, block, name: old?.name ?? name, heap, live, applied });
  }
  blocks.sort((a, b) => a.offset - b.offset);
}

function readStores() {
  for (let index = 0; 3 * index < run.stores.length; index++) {
    const where = run.stores[3 * index];
    const history = histories.get(where) ?? [];
    history.push(index);
    histories.set(where, history);
  }
}

/**
 * The index of the last item that passes `test`, or -1. Those that pass must come first.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} test
 */
function lastWhere(items, test) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/**
 * @param {number} index
 * @returns {Store}
 */
function storeAt(index) {
  const [where, code, value] = run.stores.slice(3 * index, 3 * index + 3);
  const call = lastWhere(calls, ({ applied }) => applied <= index) + 1;
  return { index, call, where, bytes: code >> 2, kind: code & 3, value };
}

/**
 * The last of the first `applied` stores to write a word.
 * @param {number} where
 * @param {number} applied
 */
function lastStore(where, applied) {
  const history = histories.get(where) ?? [];
  const index = history[lastWhere(history, (i) => i < applied)];
  return index === undefined ? undefined : storeAt(index);
}

/**
 * @param {Block} block
 * @param {Moment} moment
 */
function isBorn(block, moment) {
  if (moment.hasReturned) return block.born <= moment.call;
  return block.born < moment.call;
}

/**
 * The block whose bytes the client has put over a word since the allocator wrote it.
 * @param {number} where
 * @param {Moment} moment
 */
function fillerOf(where, moment) {
  const since = lastStore(where, moment.applied)?.call ?? 0;
  return blocks.find((block) => {
    const coversWord = block.offset <= where && where < block.offset + block.bytes;
    return coversWord && block.born >= since && isBorn(block, moment);
  });
}

/**
 * @param {number} call
 * @returns {Moment}
 */
function afterCall(call) {
  return { call, applied: calls[call].applied, hasReturned: true };
}

/**
 * @param {number} index
 * @returns {Moment}
 */
function afterStore(index) {
  const { call, where } = storeAt(index);
  if (!hasSource) return { ...afterCall(call), word: where };
  const [file, line] = run.lines.slice(3 * index, 3 * index + 2);
  return { call, applied: index + 1, word: where, file, line };
}

/**
 * The offset of the word to light up, or null if that is a variable or there is none.
 * @param {Moment} moment
 */
function litHeapWord({ word }) {
  if (typeof word !== 'number' || isVariable(word)) return null;
  return word;
}

/** @param {Moment} moment */
function heapSizeAt({ call, applied, hasReturned }) {
  if (hasReturned) return calls[call].heap;
  const hasStored = applied > before(call).applied;
  if (!hasStored) return before(call).heap;
  const latestStore = applied - 1;
  return run.lines[3 * latestStore + 2];
}

readCalls();
readStores();
/** The offsets of all the heap's words that were ever written, ascending. */
const written = [...histories.keys()].filter((where) => !isVariable(where)).sort((a, b) => a - b);
