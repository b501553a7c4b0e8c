// The panels that say what is running: the verdict, the calls and the source.

const CALLS_LISTED = 300;
let fileShown = -1;

/** @param {Moment} moment */
const isBad = ({ call }) => run.headline !== null && (call === callCount || call === run.fault.call);

/** @param {Call} call */
function describe({ kind, route, bytes, name }) {
  const block = name.startsWith('id') ? name : `${name}'s block`;
  let request = `malloc(${bytes})`;
  if (route === BY_CALLOC) request = `calloc of ${bytes} bytes`;
  if (route === BY_REALLOC) request = `realloc(NULL, ${bytes})`;
  switch (kind) {
    case MALLOC: return `${name.startsWith('id') ? `${name} = ` : ''}${request}`;
    case INIT: return 'a second init';
    case REALLOC: return `realloc(${block}, ${bytes})`;
    case FREE: return route === BY_REALLOC ? `realloc(${block}, 0)` : `free(${block})`;
    case FREE_NULL: return 'free(NULL)';
    case WRITE: return `a use of ${block}`;
    case REFUSE: return route === BY_CALLOC ? 'a calloc that overflows' : `malloc(${bytes > 2 ** 53 ? 'a huge size' : bytes})`;
    case BREAK: return `sbrk(${bytes}) by other code`;
    default: return `the system has ${bytes} bytes left`;
  }
}

function drawVerdict() {
  byId('title').textContent = byId('title').title = `${run.allocator} on ${run.trace}`;
  byId('verdict').textContent = run.headline ? `\u2717 ${run.headline}` : '\u2713 Every call keeps the contract.';
  byId('verdict').className = run.headline ? 'bad' : '';
  byId('failure').textContent = run.failure;
  byId('failure').hidden = !run.headline;
  byId('blame').hidden = run.suspects.length === 0;
  byId('certainty').textContent = run.isSure ? 'The first of these lines wrote the wrong word' : 'The cause is not certain; the likeliest lines come first';
  for (const suspect of run.suspects) {
    const button = addButton(addHtml(byId('suspects'), 'li'), '', '', () => goTo(suspect));
    addHtml(button, 'b', '', `${run.files[suspect.file ?? 0].name}:${suspect.line}`);
    button.append(`, ${suspect.why}`);
  }
}

/** @param {Moment} moment */
function drawCalls(moment) {
  const panel = byId('calls');
  const first = Math.max(1, Math.min(moment.call - CALLS_LISTED / 2, callCount - CALLS_LISTED + 1));
  panel.replaceChildren();
  for (let n = first; n < first + CALLS_LISTED && n <= callCount; n++) {
    const bad = isBad(afterCall(n));
    const row = addButton(panel, bad ? 'bad' : '', describe(calls[n]) + (bad ? ' \u2717' : ''), () => goToCall(n));
    row.dataset.number = String(n);
    row.classList.toggle('here', n === moment.call);
  }
  reveal(panel, panel.querySelector('.here'));
}

/** @param {Moment} moment */
function drawSource({ file = Math.max(fileShown, 0), line = 0 }) {
  const panel = byId('source');
  if (file !== fileShown) {
    panel.replaceChildren();
    run.files[file].text.split('\n').forEach((text, i) => {
      const isSuspect = run.suspects.some((suspect) => suspect.file === file && suspect.line === i + 1);
      addHtml(panel, 'div', isSuspect ? 'suspect' : '', text).dataset.number = String(i + 1);
    });
    byId('file').textContent = run.files[file].name;
    fileShown = file;
  }
  panel.querySelector('.here')?.classList.remove('here');
  panel.children[line - 1]?.classList.add('here');
  reveal(panel, panel.querySelector('.here'));
}

/** As "the footer of the block at heap+16", where the heap panel shows that. @param {?HTMLElement} lit @param {Moment} moment */
function litName(lit, moment) {
  const part = { header: 'header', footer: 'footer', next: 'next link', prev: 'previous link' }[lit?.dataset.part ?? ''];
  const label = lit?.closest('.piece')?.querySelector('.offset')?.textContent;
  return part && label ? `the ${part} of the ${noun} at heap${label}` : wordName(moment.word ?? 0);
}

/** As " gives heap+16", once an allocating call has returned; or ''. @param {Moment} moment */
function resultText(moment) {
  const call = calls[moment.call];
  if (!moment.hasReturned || ![MALLOC, REALLOC, REFUSE].includes(call.kind)) return '';
  if (call.block !== null) return ` gives heap${offsetText(call.block)}`;
  return isBad(moment) ? '' : ' gives NULL';
}

/** What has just happened within the call, or else how full the heap is. @param {Moment} moment */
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

/** Two lines: the call, and what has just happened in it. Draw the heap first. @param {Moment} moment */
function drawCaption(moment) {
  const mark = isBad(moment) ? '\u2717 ' : '';
  byId('call').className = isBad(moment) ? 'bad' : '';
  byId('call').textContent = moment.call === 0 ? `${mark}The set-up, before the first call`
    : `${mark}Call ${moment.call}: ${describe(calls[moment.call])}${resultText(moment)}`;
  byId('store').textContent = eventText(moment);
}
