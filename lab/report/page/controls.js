// Which call and which part of the heap are on show, and how the user changes that.

let step = 0;
let firstShown = 0;
/** @type {Piece[]} */
let pieces = [];

const isBadCall = () => run.headline !== null && step === callCount;

/** @param {Call} call */
function describe({ kind, bytes, block, origin }) {
  const result = block === null ? (isBadCall() ? '' : ' = NULL') : ` = heap${offsetText(block)}`;
  switch (kind) {
    case MALLOC: return `malloc(${bytes})${result}`;
    case REALLOC: return `realloc(call ${origin}'s block, ${bytes})${result}`;
    case FREE: return `free(call ${origin}'s block)`;
    case FREE_NULL: return 'free(NULL)';
    case WRITE: return `a use of call ${origin}'s block`;
    case REFUSE: return `malloc(${bytes > 2 ** 53 ? 'a huge size' : bytes}), which must give NULL`;
    case BREAK: return `sbrk(${bytes}) by other code`;
    default: return `the system has ${bytes} bytes left`;
  }
}

/** @param {number} first */
function showFrom(first) {
  firstShown = Math.max(0, Math.min(first, pieces.length - SHOWN));
  const shown = pieces.slice(firstShown, firstShown + SHOWN);
  drawCloseup(shown, calls[step].block, isBadCall());
  drawOverview(pieces, calls[step].heap, shown);
  byId('window').textContent = pieces.length === 0 ? 'The heap is empty.'
    : `${grouped(firstShown + 1)} to ${grouped(firstShown + shown.length)} of ${grouped(pieces.length)}`;
}

/** @param {number} offset */
function lookAt(offset) {
  showFrom(indexAt(pieces, offset) - SHOWN / 2);
}

/** @param {number} wanted */
function goTo(wanted) {
  step = Math.max(0, Math.min(Math.round(wanted) || 0, callCount));
  pieces = piecesAfter(step);
  const call = calls[step];
  byId('slider').value = byId('number').value = String(step);
  byId('call').className = isBadCall() ? 'bad' : '';
  byId('call').textContent = step === 0 ? 'Before the first call'
    : `${isBadCall() ? '\u2717 The bad call, ' : 'Call '}${step}: ${describe(call)}` +
      ` \u00b7 ${grouped(call.live)} of ${grouped(call.heap)} bytes live`;
  if (call.block === null) showFrom(firstShown);
  else lookAt(call.block);
  drawTimeline(step);
  drawLists(pieces);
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
    ['Home', 'first', () => goTo(0)],
    ['ArrowLeft', 'back', () => goTo(step - 1)],
    ['ArrowRight', 'forward', () => goTo(step + 1)],
    ['End', 'last', () => goTo(callCount)],
    ['PageUp', '', () => goTo(step - leap)],
    ['PageDown', '', () => goTo(step + leap)],
    ['ArrowUp', 'lower', () => showFrom(firstShown - SHOWN / 2)],
    ['ArrowDown', 'higher', () => showFrom(firstShown + SHOWN / 2)],
  ];
  for (const [, button, action] of actions) if (button) byId(button).addEventListener('click', action);
  document.addEventListener('keydown', (event) => {
    const found = actions.find(([key]) => key === event.key);
    if (!found || event.altKey || event.ctrlKey || event.metaKey || event.target === byId('number')) return;
    event.preventDefault();
    found[2]();
  });
  for (const id of ['slider', 'number']) {
    byId(id).max = String(callCount);
    byId(id).addEventListener('input', () => byId(id).value && goTo(Number(byId(id).value)));
  }
  onDrag('timeline', (share) => goTo(share * callCount));
  onDrag('overview', (share) => lookAt(share * calls[step].heap));
}

byId('title').textContent = `${run.allocator} on ${run.trace}`;
byId('verdict').textContent = run.headline ? `\u2717 ${run.headline}` : `\u2713 All ${grouped(callCount)} calls keep the contract.`;
byId('verdict').className = run.headline ? 'bad' : '';
byId('failure').textContent = run.failure;
byId('failure').hidden = !run.headline;
byId('listing').hidden = !run.layout;
connectControls();
goTo(run.headline ? callCount : 1);
