// Which moment is on show, and how the user changes that.

/**
 * @typedef {object} Viewer What differs between the kinds of page. view.js and lecture.js each have one.
 * @property {(offset: number) => void} drawHeap Draws `pieces`, with that offset in sight.
 * @property {number} playMilliseconds How long Play waits between steps.
 * @property {number} callsPerPageKey How far Page Up and Page Down move.
 */

/** @type {Viewer} */
let viewer;
let now = afterCall(0);
/** @type {Piece[]} */
let pieces = [];
let lookingAt = 0;
/** @type {?number} The timer, while the run is playing. */
let player = null;

/** @param {number} offset */
function lookAt(offset) {
  lookingAt = offset;
  viewer.drawHeap(offset);
}

/** @param {Moment} moment */
function goTo(moment) {
  now = moment;
  pieces = piecesAt(now);
  byId('slider').value = byId('number').value = String(now.call);
  const word = now.word ?? FIRST_VARIABLE;
  lookAt(word > FIRST_VARIABLE ? word : calls[now.call].block ?? lookingAt);
  drawVariables(now);
  drawLists(now, pieces);
  drawCalls(now);
  drawCaption(now);
  if (hasSource) drawSource(now);
}

/** @param {number} call */
function goToCall(call) {
  goTo(afterCall(Math.max(0, Math.min(Math.round(call) || 0, callCount))));
}

/** From the write itself, a second click goes to the one before. @param {number} where */
function goToLastWrite(where) {
  let applied = now.applied;
  if (where === now.word) applied = hasSource ? now.applied - 1 : before(now.call).applied;
  const store = lastStore(where, applied);
  if (store) goTo(afterStore(store.index));
}

function nextStore() {
  const call = now.call + (now.hasReturned ? 1 : 0);
  if (hasSource && call <= callCount && now.applied < calls[call].applied) goTo(afterStore(now.applied));
  else goToCall(call);
}

function previousStore() {
  const index = now.applied - (now.hasReturned || !changeText(now, '') ? 1 : 2);
  if (hasSource && index >= before(now.call).applied) goTo(afterStore(index));
  else goToCall(now.call - 1);
}

const isAtEnd = () => now.call === callCount && now.hasReturned;

function pause() {
  if (player !== null) clearInterval(player);
  player = null;
  byId('play').textContent = 'Play';
}

function play() {
  if (isAtEnd()) goToCall(0);
  player = window.setInterval(() => (isAtEnd() ? pause() : nextStore()), viewer.playMilliseconds);
  byId('play').textContent = 'Pause';
}

function connectControls() {
  const leap = viewer.callsPerPageKey;
  /** @type {[key: string, button: string, action: () => void][]} */
  const actions = [
    ['Home', 'first', () => goToCall(0)],
    ['ArrowLeft', 'back', () => goToCall(now.call - 1)],
    ['ArrowUp', 'undo', previousStore],
    [' ', 'play', () => (player === null ? play() : pause())],
    ['ArrowDown', 'redo', nextStore],
    ['ArrowRight', 'forward', () => goToCall(now.call + (now.hasReturned ? 1 : 0))],
    ['End', 'last', () => goToCall(callCount)],
    ['PageUp', '', () => goToCall(now.call - leap)],
    ['PageDown', '', () => goToCall(now.call + leap)],
    ['b', '', () => goTo(run.suspects[0] ?? now)],
  ];
  for (const [, button, action] of actions) if (button) byId(button).addEventListener('click', action);
  document.addEventListener('keydown', (event) => {
    const found = actions.find(([key]) => key.toLowerCase() === event.key.toLowerCase());
    if (!found || event.altKey || event.ctrlKey || event.metaKey || event.target === byId('number')) return;
    event.preventDefault();
    const [, , action] = found;
    action();
  });
  for (const id of ['slider', 'number']) {
    byId(id).max = String(callCount);
    byId(id).addEventListener('input', () => byId(id).value && goToCall(Number(byId(id).value)));
  }
  window.addEventListener('resize', () => goTo(now));
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => goTo(now));
}

/** @param {Viewer} kind @param {Moment} first */
function start(kind, first) {
  viewer = kind;
  for (const id of ['reading', 'undo', 'redo']) byId(id).hidden = !hasSource;
  connectControls();
  goTo(first);
}
