// The two charts that are drawn to scale: the whole heap, and the whole run.

/** One of style.css's colours. @param {string} name */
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

/** A column's solid part is its share of live bytes. @param {Piece[]} pieces @param {number} heap @param {Piece[]} shown */
function drawOverview(pieces, heap, shown) {
  const { pen, width, height } = clearedCanvas('overview');
  const bar = height - 20;
  pen.beginPath();
  for (let x = -bar; x < width; x += 7) {
    pen.moveTo(x, bar);
    pen.lineTo(x + bar, 0);
  }
  pen.strokeStyle = colour('rule');
  pen.stroke();

  const scale = width / Math.max(heap, 1);
  const share = new Float64Array(width);
  for (const { block } of pieces) {
    if (!block) continue;
    const [from, to] = [block.offset * scale, (block.offset + block.bytes) * scale];
    for (let x = Math.max(0, Math.floor(from)); x < to && x < width; x++)
      share[x] += Math.min(to, x + 1) - Math.max(from, x);
  }
  pen.fillStyle = colour('live');
  share.forEach((part, x) => pen.fillRect(x, bar, 1, -bar * Math.min(part, 1)));
  pen.strokeStyle = pen.fillStyle = colour('ink');
  pen.strokeRect(0.5, 0.5, width - 1, bar);
  if (shown.length > 0) {
    const from = shown[0].offset * scale;
    pen.fillRect(from - 1, bar + 2, Math.max(4, shown[shown.length - 1].end * scale - from), 4);
  }
  pen.fillText('+0', 0, height - 2);
  pen.textAlign = 'right';
  pen.fillText(`${grouped(heap)} bytes`, width, height - 2);
}

/** The most of each measure within each column of the timeline. @param {'heap'|'live'} measure */
function columnPeaks(measure) {
  const width = byId('timeline').width;
  return Array.from({ length: width }, (_, x) => {
    const from = Math.round((x * callCount) / width);
    const to = Math.max(from + 1, Math.round(((x + 1) * callCount) / width));
    return calls.slice(from, to).reduce((peak, call) => Math.max(peak, call[measure]), 0);
  });
}
const [heapPeaks, livePeaks] = [columnPeaks('heap'), columnPeaks('live')];

/** @param {number} step */
function drawTimeline(step) {
  const { pen, width, height } = clearedCanvas('timeline');
  const [top, bottom] = [18, height - 16];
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
