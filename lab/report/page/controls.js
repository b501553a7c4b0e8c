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
  byId('slider').value = String(now.call);
  byId('number').value = String(now.call);
  lookAt(litHeapWord(now) ?? calls[now.call].block ?? lookingAt);
  drawVariables(now);
  drawLists(now, pieces);
  drawCalls(now);
  drawCaption(now);
  if (hasSource) drawSource(now);
}

/** @param {number} call */
function goToCall(call) {
  const whole = Math.round(call) || 0;
  const inRange = Math.max(0, Math.min(whole, callCount));
  goTo(afterCall(inRange));
}

/**
 * From the write itself, a second click goes to the one before.
 * @param {number} where
 */
function goToLastWrite(where) {
  let applied = now.applied;
  if (where === now.word) applied = hasSource ? now.applied - 1 : before(now.call).applied;
  const store = lastStore(where, applied);
  if (store) goTo(afterStore(store.index));
}

/** The call that is running, or else the one that comes next. */
function unfinishedCall() {
  return now.hasReturned ? now.call + 1 : now.call;
}

function nextStore() {
  const call = unfinishedCall();
  const hasStoresLeft = call <= callCount && now.applied < calls[call].applied;
  if (hasSource && hasStoresLeft) goTo(afterStore(now.applied));
  else goToCall(call);
}

function previousStore() {
  const latest = now.applied - 1;
  const isLatestOnShow = !now.hasReturned && changeText(now, '') !== '';
  const index = isLatestOnShow ? latest - 1 : latest;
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

function playOrPause() {
  if (player === null) play();
  else pause();
}

/** @type {{key: string, button?: string, action: () => void}[]} A button is given by its id. */
const COMMANDS = [
  { key: 'Home', button: 'first', action: () => goToCall(0) },
  { key: 'ArrowLeft', button: 'back', action: () => goToCall(now.call - 1) },
  { key: 'ArrowUp', button: 'undo', action: previousStore },
  { key: ' ', button: 'play', action: playOrPause },
  { key: 'ArrowDown', button: 'redo', action: nextStore },
  { key: 'ArrowRight', button: 'forward', action: () => goToCall(unfinishedCall()) },
  { key: 'End', button: 'last', action: () => goToCall(callCount) },
  { key: 'PageUp', action: () => goToCall(now.call - viewer.callsPerPageKey) },
  { key: 'PageDown', action: () => goToCall(now.call + viewer.callsPerPageKey) },
  { key: 'b', action: () => goTo(run.suspects[0] ?? now) },
];

/** @param {KeyboardEvent} event */
function handleKey(event) {
  const isBrowserShortcut = event.altKey || event.ctrlKey || event.metaKey;
  const isTyping = event.target === byId('number');
  if (isBrowserShortcut || isTyping) return;
  const command = COMMANDS.find(({ key }) => key.toLowerCase() === event.key.toLowerCase());
  if (!command) return;
  event.preventDefault();
  command.action();
}

/** @param {HTMLInputElement} input */
function connectCallInput(input) {
  input.max = String(callCount);
  input.addEventListener('input', () => {
    if (input.value !== '') goToCall(Number(input.value));
  });
}

function connectControls() {
  for (const { button, action } of COMMANDS) {
    if (button) byId(button).addEventListener('click', action);
  }
  document.addEventListener('keydown', handleKey);
  connectCallInput(byId('slider'));
  connectCallInput(byId('number'));
  window.addEventListener('resize', () => goTo(now));
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => goTo(now));
}

/**
 * @param {Viewer} kind
 * @param {Moment} first
 */
function start(kind, first) {
  viewer = kind;
  for (const id of ['reading', 'undo', 'redo']) byId(id).hidden = !hasSource;
  connectControls();
  goTo(first);
}
