// Starts an ordinary page, as `heaplab view -o` and `heaplab check -o` write it.

const MOST_CALLS_WITHOUT_CHARTS = 20;
const hasCharts = callCount > MOST_CALLS_WITHOUT_CHARTS;

/** @param {number} offset */
function drawHeapAndCharts(offset) {
  const shown = drawPieces(now, pieces, offset);
  if (!hasCharts) return;
  drawOverview(pieces, heapSizeAt(now), shown);
  drawTimeline(now.call);
}

/**
 * Calls `action` with how far across the canvas the pointer is pressed.
 * @param {string} id
 * @param {(share: number) => void} action
 */
function onDrag(id, action) {
  const canvas = byId(id);
  /** @param {PointerEvent} event */
  const handle = (event) => event.buttons && action(event.offsetX / canvas.clientWidth);
  canvas.addEventListener('pointerdown', handle);
  canvas.addEventListener('pointermove', handle);
}

function openingMoment() {
  if (run.suspects.length > 0) return run.suspects[0];
  if (run.headline) return afterCall(callCount);
  return afterCall(Math.min(callCount, 1));
}

byId('charts').hidden = !hasCharts;
byId('spare').textContent = run.layout ? 'free' : 'unused';
byId('heap').style.setProperty('--digits', `${String(peakHeap).length + 3}ch`);
drawVerdict();
onDrag('timeline', (share) => goToCall(share * callCount));
onDrag('overview', (share) => lookAt(share * heapSizeAt(now)));
start({
  drawHeap: drawHeapAndCharts,
  playMilliseconds: hasSource ? 700 : 100,
  callsPerPageKey: Math.max(10, Math.round(callCount / 100)),
}, openingMoment());
