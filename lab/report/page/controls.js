// Which moment is on show, and how the user changes that.

const [CHARTED_CALLS, PLAY_MILLISECONDS] = [20, 700];
let now = afterCall(0);
/** @type {Piece[]} */
let pieces = [];
let lookingAt = 0;
let player = 0;

/** @param {number} offset */
function lookAt(offset) {
  const shown = drawPieces(now, pieces, (lookingAt = offset));
  if (callCount > CHARTED_CALLS) drawOverview(pieces, heapSizeAt(now), shown);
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
  if (callCount > CHARTED_CALLS) drawTimeline(now.call);
}

/** @param {number} call */
function goToCall(call) {
  goTo(afterCall(Math.max(0, Math.min(Math.round(call) || 0, callCount))));
}

/** From the write itself, a second click goes to the one before. @param {number} where */
function goToLastWrite(where) {
  const store = lastStore(where, where !== now.word ? now.applied : hasSource ? now.applied - 1 : before(now.call).applied);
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

/** @param {boolean} isOn */
function setPlaying(isOn) {
  const isOver = () => now.call === callCount && now.hasReturned;
  clearInterval(player);
  if (isOn && isOver()) goToCall(0);
  player = isOn ? window.setInterval(() => (isOver() ? setPlaying(false) : nextStore()), PLAY_MILLISECONDS / (hasSource ? 1 : 7)) : 0;
  byId('play').textContent = isOn ? 'Pause' : 'Play';
}

/** Calls `action` with how far across the canvas the pointer is pressed. @param {string} id @param {(share: number) => void} action */
function onDrag(id, action) {
  const canvas = byId(id);
  /** @param {PointerEvent} event */
  const handle = (event) => event.buttons && action(event.offsetX / canvas.clientWidth);
  canvas.addEventListener('pointerdown', handle);
  canvas.addEventListener('pointermove', handle);
}

function connectControls() {
  const leap = Math.max(10, Math.round(callCount / 100));
  /** @type {[key: string, button: string, action: () => void][]} */
  const actions = [
    ['Home', 'first', () => goToCall(0)],
    ['ArrowLeft', 'back', () => goToCall(now.call - 1)],
    ['ArrowUp', 'undo', previousStore],
    [' ', 'play', () => setPlaying(player === 0)],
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
    found[2]();
  });
  for (const id of ['slider', 'number']) {
    byId(id).max = String(callCount);
    byId(id).addEventListener('input', () => byId(id).value && goToCall(Number(byId(id).value)));
  }
  onDrag('timeline', (share) => goToCall(share * callCount));
  onDrag('overview', (share) => lookAt(share * heapSizeAt(now)));
  window.addEventListener('resize', () => goTo(now));
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => goTo(now));
}

for (const id of ['reading', 'undo', 'redo']) byId(id).hidden = !hasSource;
byId('charts').hidden = callCount <= CHARTED_CALLS;
byId('spare').textContent = run.layout ? 'free' : 'unused';
byId('heap').style.setProperty('--digits', `${String(peakHeap).length + 3}ch`);
drawVerdict();
connectControls();
goTo(run.suspects[0] ?? afterCall(run.headline ? callCount : Math.min(callCount, 1)));
