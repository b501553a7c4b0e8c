// The two charts that are drawn to scale: the whole heap, and the whole run.

/**
 * One of style.css's colours.
 * @param {string} name
 */
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const peakHeap = calls.reduce((peak, call) => Math.max(peak, call.heap, call.live), 1);

/** @param {string} id */
function clearedCanvas(id) {
  const canvas = byId(id);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  pen.clearRect(0, 0, canvas.width, canvas.height);
  pen.font = '14px system-ui, sans-serif';
  pen.strokeStyle = pen.fillStyle = colour('ink');
  pen.textAlign = 'left';
  pen.lineWidth = 1;
  return { pen, width: canvas.width, height: canvas.height };
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number} width
 * @param {number} height
 */
function drawHatching(pen, width, height) {
  const SPACING = 7;
  pen.beginPath();
  for (let x = -height; x < width; x += SPACING) {
    pen.moveTo(x, height);
    pen.lineTo(x + height, 0);
  }
  pen.strokeStyle = colour('rule');
  pen.stroke();
}

/**
 * For each column of pixels, the share of its bytes that are live.
 * @param {Piece[]} pieces
 * @param {number} width
 * @param {number} scale Pixels to a byte.
 */
function liveShares(pieces, width, scale) {
  const shares = new Float64Array(width);
  for (const { block } of pieces) {
    if (!block) continue;
    const left = block.offset * scale;
    const right = (block.offset + block.bytes) * scale;
    for (let x = Math.max(0, Math.floor(left)); x < right && x < width; x++) {
      shares[x] += Math.min(right, x + 1) - Math.max(left, x);
    }
  }
  return shares;
}

/**
 * A column's solid part is its share of live bytes.
 * @param {Piece[]} pieces
 * @param {number} heap
 * @param {Piece[]} shown These are underlined.
 */
function drawOverview(pieces, heap, shown) {
  const { pen, width, height } = clearedCanvas('overview');
  const barHeight = height - 20;
  const scale = width / Math.max(heap, 1);
  drawHatching(pen, width, barHeight);

  pen.fillStyle = colour('live');
  for (const [x, share] of liveShares(pieces, width, scale).entries()) {
    pen.fillRect(x, barHeight, 1, -barHeight * Math.min(share, 1));
  }
  pen.strokeStyle = pen.fillStyle = colour('ink');
  pen.strokeRect(0.5, 0.5, width - 1, barHeight);
  if (shown.length > 0) {
    const left = shown[0].offset * scale;
    const right = shown[shown.length - 1].end * scale;
    pen.fillRect(left - 1, barHeight + 2, Math.max(4, right - left), 4);
  }
  pen.fillText('+0', 0, height - 2);
  pen.textAlign = 'right';
  pen.fillText(`${grouped(heap)} bytes`, width, height - 2);
}

/**
 * The most of each measure within each column of the timeline.
 * @param {'heap'|'live'} measure
 */
function columnPeaks(measure) {
  const width = byId('timeline').width;
  return Array.from({ length: width }, (_, x) => {
    const from = Math.round((x * callCount) / width);
    const to = Math.max(from + 1, Math.round(((x + 1) * callCount) / width));
    return calls.slice(from, to).reduce((peak, call) => Math.max(peak, call[measure]), 0);
  });
}
const heapPeaks = columnPeaks('heap');
const livePeaks = columnPeaks('live');

/** @param {number} step */
function drawTimeline(step) {
  const { pen, width, height } = clearedCanvas('timeline');
  const top = 18;
  const bottom = height - 16;
  const y = (/** @type {number} */ bytes) => bottom - ((bottom - top) * bytes) / peakHeap;
  pen.fillStyle = colour('live');
  livePeaks.forEach((bytes, x) => pen.fillRect(x, y(bytes), 1, bottom - y(bytes)));
  pen.setLineDash([6, 3]);
  pen.lineWidth = 2;
  pen.beginPath();
  heapPeaks.forEach((bytes, x) => pen.lineTo(x, y(bytes)));
  pen.stroke();
  pen.setLineDash([]);

  pen.fillStyle = colour('ink');
  pen.fillRect(0, bottom, width, 1);
  pen.fillRect(((width - 3) * step) / callCount, top - 4, 3, bottom - top + 8);
  pen.fillText(`peak ${grouped(peakHeap)} bytes`, 0, 12);
  pen.fillText('call 0', 0, height - 2);
  pen.textAlign = 'right';
  pen.fillText(`call ${grouped(callCount)}`, width, height - 2);
  if (run.headline) {
    pen.fillStyle = colour('bad');
    pen.fillText('the bad call \u25bc', width, 12);
  }
}
