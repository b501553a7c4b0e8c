// The panels that say what is running: the verdict, the calls and the source.

const CALLS_LISTED = 300;
let fileShown = -1;

/** @param {Moment} moment */
function isBad({ call }) {
  if (run.headline === null) return false;
  return call === callCount || call === run.fault.call;
}

/** @param {Call} call */
function describeRequest({ route, bytes }) {
  if (route === BY_CALLOC) return `calloc of ${bytes} bytes`;
  if (route === BY_REALLOC) return `realloc(NULL, ${bytes})`;
  return `malloc(${bytes})`;
}

/** @param {Call} call */
function describeRefusal({ route, bytes }) {
  const MOST_EXACT_NUMBER = 2 ** 53;
  if (route === BY_CALLOC) return 'a calloc that overflows';
  if (bytes > MOST_EXACT_NUMBER) return 'malloc(a huge size)';
  return `malloc(${bytes})`;
}

/** @param {Call} call */
function describe(call) {
  const { kind, route, bytes, name } = call;
  const hasId = name.startsWith('id');
  const block = hasId ? name : `${name}'s block`;
  switch (kind) {
    case MALLOC: return hasId ? `${name} = ${describeRequest(call)}` : describeRequest(call);
    case INIT: return 'a second init';
    case REALLOC: return `realloc(${block}, ${bytes})`;
    case FREE: return route === BY_REALLOC ? `realloc(${block}, 0)` : `free(${block})`;
    case FREE_NULL: return 'free(NULL)';
    case WRITE: return `a use of ${block}`;
    case REFUSE: return describeRefusal(call);
    case BREAK: return `sbrk(${bytes}) by other code`;
    default: return `the system has ${bytes} bytes left`;
  }
}

function drawSuspects() {
  byId('blame').hidden = run.suspects.length === 0;
  byId('certainty').textContent = run.isSure
    ? 'The first of these lines wrote the wrong word'
    : 'The cause is not certain; the likeliest lines come first';
  for (const suspect of run.suspects) {
    const file = run.files[suspect.file ?? 0];
    const item = addHtml(byId('suspects'), 'li');
    const button = addButton(item, '', '', () => goTo(suspect));
    addHtml(button, 'b', '', `${file.name}:${suspect.line}`);
    button.append(`, ${suspect.why}`);
  }
}

function drawVerdict() {
  const title = `${run.allocator} on ${run.trace}`;
  byId('title').textContent = title;
  byId('title').title = title;
  byId('verdict').textContent = run.headline
    ? `\u2717 ${run.headline}`
    : '\u2713 Every call keeps the contract.';
  byId('verdict').className = run.headline ? 'bad' : '';
  byId('failure').textContent = run.failure;
  byId('failure').hidden = !run.headline;
  drawSuspects();
}

/** @param {Moment} moment */
function drawCalls(moment) {
  const panel = byId('calls');
  // Calls count from 1, and indexes from 0.
  const first = windowStart(moment.call - 1, CALLS_LISTED, callCount) + 1;
  panel.replaceChildren();
  for (let n = first; n < first + CALLS_LISTED && n <= callCount; n++) {
    const bad = isBad(afterCall(n));
    const mark = bad ? ' \u2717' : '';
    const row = addButton(panel, bad ? 'bad' : '', describe(calls[n]) + mark, () => goToCall(n));
    row.dataset.number = String(n);
    row.classList.toggle('here', n === moment.call);
  }
  reveal(panel, panel.querySelector('.here'));
}

/**
 * @param {Element} panel
 * @param {number} file Its index in run.files.
 */
function showFile(panel, file) {
  const { name, text } = run.files[file];
  const suspects = run.suspects.filter((suspect) => suspect.file === file);
  panel.replaceChildren();
  for (const [i, code] of text.split('\n').entries()) {
    const line = i + 1;
    const isSuspect = suspects.some((suspect) => suspect.line === line);
    const row = addHtml(panel, 'div', isSuspect ? 'suspect' : '', code);
    row.dataset.number = String(line);
  }
  byId('file').textContent = name;
  fileShown = file;
}

/** @param {Moment} moment */
function drawSource(moment) {
  const panel = byId('source');
  const file = moment.file ?? Math.max(fileShown, 0);
  const line = moment.line ?? 0;
  if (file !== fileShown) showFile(panel, file);
  panel.querySelector('.here')?.classList.remove('here');
  panel.children[line - 1]?.classList.add('here');
  reveal(panel, panel.querySelector('.here'));
}

/**
 * As "the footer of the block at heap+16", where the heap panel shows that.
 * @param {?HTMLElement} lit
 * @param {Moment} moment
 */
function litName(lit, moment) {
  /** @type {Record<string, string>} */
  const partNames = { header: 'header', footer: 'footer', next: 'next link', prev: 'previous link' };
  const part = partNames[lit?.dataset.part ?? ''];
  const label = lit?.closest('.piece')?.querySelector('.offset')?.textContent;
  if (part && label) return `the ${part} of the ${noun} at heap${label}`;
  return wordName(moment.word ?? 0);
}

/**
 * As " gives heap+16", once an allocating call has returned; or ''.
 * @param {Moment} moment
 */
function resultText(moment) {
  const call = calls[moment.call];
  if (!moment.hasReturned || ![MALLOC, REALLOC, REFUSE].includes(call.kind)) return '';
  if (call.block !== null) return ` gives heap${offsetText(call.block)}`;
  return isBad(moment) ? '' : ' gives NULL';
}

/**
 * What has just happened within the call, or else how full the heap is.
 * @param {Moment} moment
 */
function eventText(moment) {
  const lit = /** @type {?HTMLElement} */ (document.querySelector('.lit'));
  const change = changeText(moment, /** @type {Part} */ (lit?.dataset.part ?? ''));
  const who = moment.line ? `Line ${moment.line}` : 'It';
  if (change) return `${who} writes ${litName(lit, moment)}: ${change}`;
  if (moment.line && typeof moment.word === 'number') return `${who} reads ${litName(lit, moment)}`;
  if (moment.line) return `${who} runs`;
  const { live, heap } = calls[moment.call];
  return `${grouped(live)} of ${grouped(heap)} bytes are live`;
}

/** @param {Moment} moment */
function callText(moment) {
  if (moment.call === 0) return 'The set-up, before the first call';
  return `Call ${moment.call}: ${describe(calls[moment.call])}${resultText(moment)}`;
}

/**
 * Two lines: the call, and what has just happened in it. Draw the heap first.
 * @param {Moment} moment
 */
function drawCaption(moment) {
  const mark = isBad(moment) ? '\u2717 ' : '';
  byId('call').className = isBad(moment) ? 'bad' : '';
  byId('call').textContent = mark + callText(moment);
  byId('store').textContent = eventText(moment);
}
