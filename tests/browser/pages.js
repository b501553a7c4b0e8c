// Drives heaplab's HTML pages in Chromium. usage: node pages.js HEAPLAB SCREENSHOT-FOLDER
'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { chromium } = require('playwright-core');

const root = path.resolve(__dirname, '../..');
const [heaplab, folder] = process.argv.slice(2).map((name) => path.resolve(name));
fs.mkdirSync(folder, { recursive: true });

/** @typedef {import('playwright-core').Page} Page */

/** @param {string[]} args */
function lab(...args) {
  return spawnSync(heaplab, args, { cwd: folder, encoding: 'utf8' });
}

/** @param {Page} page @param {number} status @param {string[]} args */
async function open(page, status, ...args) {
  const result = lab(...args, '-o', 'page.html', '--force');
  assert.equal(result.status, status, result.stderr);
  await page.goto(pathToFileURL(path.join(folder, 'page.html')).href);
}

/** @param {Page} page @param {string} selector */
const text = async (page, selector) => (await page.textContent(selector)) ?? '';

/** Writes the reference's stage 4, changed. @param {string} from @param {string} to */
function mutate(from, to) {
  const source = fs.readFileSync(path.join(root, 'heapmgr4/heapmgr4.c'), 'utf8');
  assert.ok(source.includes(from));
  fs.writeFileSync(path.join(folder, 'heapmgr4.c'), source.replace(from, to));
}

const LECTURE_PAGES = ['splitting', 'coalescing', 'fragmentation', 'one-list', 'bins', 'source'];
const lecture = path.join(folder, 'lecture');
fs.rmSync(lecture, { recursive: true, force: true });

/** Opens one of the lecture's pages at a projector's size. @param {Page} page @param {string} name */
async function project(page, name) {
  if (!fs.existsSync(lecture)) assert.equal(lab('kit', lecture, '--lecture').status, 0);
  fs.copyFileSync(path.join(lecture, `${name}.html`), path.join(folder, 'page.html'));
  await page.setViewportSize({ width: 1280, height: 720 });
  await page.goto(pathToFileURL(path.join(folder, 'page.html')).href);
}

/** The size in pixels of the smallest text on show. @param {Page} page */
function smallestText(page) {
  return page.locator('body *').evaluateAll((elements) => Math.min(...elements
    .filter((element) => element.checkVisibility() && [...element.childNodes].some((node) => node.nodeValue?.trim()))
    .map((element) => parseFloat(getComputedStyle(element).fontSize))));
}

/** The labels and offsets in the strip that another one covers. @param {Page} page */
function coveredLabels(page) {
  return page.locator('#heap .label:visible, #heap .offset:visible').evaluateAll((labels) => {
    /** @param {DOMRect} a @param {DOMRect} b */
    const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    /** @param {Element} label */
    const isCovered = (label) => labels.some((other) =>
      other !== label && overlap(label.getBoundingClientRect(), other.getBoundingClientRect()));
    return labels.filter(isCovered).map((label) => label.textContent);
  });
}

/** @type {Record<string, (page: Page) => Promise<void>>} */
const tests = {
  async stepsByCallAndByStore(page) {
    await open(page, 0, 'view', 'heapmgr5', 'a 0 40; a 1 100; a 2 40; a 7 8; f 0; f 2');
    assert.match(await text(page, '#call'), /Call 1: id 0 = malloc\(40\) gives heap\+16/);
    assert.ok(await page.locator('#charts').isHidden());
    await page.keyboard.press('ArrowRight');
    await page.click('#forward');
    assert.equal(await page.locator('.piece').count(), 4);
    await page.keyboard.press('End');
    assert.match(await text(page, '#lists'), /bin 5:\+224 → \+0bin 490:\+352/);
    assert.match(await text(page, '.piece'), /5 units, freenext NULLfree: 48 bytes5 unitsprev \+224/);
    assert.equal(await page.locator('.arc').count(), 2);

    await page.keyboard.press('ArrowUp');
    assert.match(await text(page, '#source .here'), /\*list = chunk/);
    assert.equal(await text(page, '.lit'), 'bins[5] = +0 → +224');
    await page.keyboard.press('ArrowUp');
    assert.equal(await text(page, '.lit'), 'prev NULL → +224');
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('ArrowDown');
    assert.equal(await page.locator('.lit').count(), 0);
    await page.locator('#slider').fill('5');
    assert.match(await text(page, '#call'), /Call 5: free\(id 0\)/);
  },

  async goesBackToAWordsLastWrite(page) {
    await open(page, 0, 'view', 'heapmgr4', 'a 0 40; a 1 100; a 2 8; f 0');
    await page.keyboard.press('End');
    await page.click('[data-at="80"]');
    assert.match(await text(page, '#call'), /Call 2:/);
    assert.equal(await text(page, '.lit'), '9 units, free → 9 units, in use');
    await page.click('[data-at="80"]');
    assert.match(await text(page, '#source .here'), /Chunk_setUnits\(chunk, units\)/);
  },

  async playsToTheEnd(page) {
    await page.clock.install();
    await open(page, 0, 'view', 'heapmgr4', 'a 0 40; f 0');
    await page.keyboard.press('Space');
    assert.equal(await text(page, '#play'), 'Pause');
    await page.clock.runFor(30000);
    assert.match(await text(page, '#now'), /Call 2: free\(id 0\) 0 of 8,192 bytes/);
    assert.equal(await text(page, '#play'), 'Play');
  },

  async opensAtTheBlamedStore(page) {
    mutate('Chunk_setNextInList(chunk, *list);', 'Chunk_setNextInList(chunk, chunk); /* </script><b> */');
    await open(page, 1, 'check', 'heapmgr4.c');
    assert.match(await text(page, '#verdict'), /invariant|never returns/);
    assert.match(await text(page, '#source .here'), /\(chunk, chunk\); \/\* <\/script><b> \*\//);
    assert.match(await text(page, '.lit'), /next .* → \+\d+/);
    await page.keyboard.press('End');
    assert.equal(await page.locator('.wrong').count(), 1);
    await page.keyboard.press('b');
    assert.equal(await page.locator('.lit').count(), 1);
  },

  // Each of these leaves links from which the head could only be guessed wrong.
  async drawsTheListsAsTheTerminalDoes(page) {
    await page.emulateMedia({ colorScheme: 'dark' });
    for (const step of ['*list = chunk;', 'freeList = next;', 'Chunk_setPrevInList(next, prev);']) {
      mutate(step, '{}');
      const args = ['view', 'heapmgr4.c', 'a 0 8; a 1 8; a 2 8; a 3 8; f 0; f 2; a 4 8'];
      const drawn = lab(...args).stdout.split('goes wrong')[1].match(/list: .*|nothing is listed/)?.[0];
      await open(page, 1, ...args);
      await page.keyboard.press('End');
      const squeezed = (/** @type {string} */ list) => list.toLowerCase().replace(/->/g, '→').replace(/[ .]/g, '');
      assert.equal(squeezed(await text(page, '#lists')), squeezed(drawn ?? 'no picture'));
    }
  },

  // The terminal's picture is read from memory, and the page's is rebuilt from stores.
  async agreesWithTheTerminalAt100000Calls(page) {
    await open(page, 0, 'view', 'heapmgr5', 'RandomRandom:50000:500');
    await page.click('#timeline', { position: { x: 3, y: 50 } });
    assert.match(await text(page, '#call'), /Call \d{3}:/);
    await page.fill('#number', '61234');
    const picture = lab('view', 'heapmgr5', 'RandomRandom:50000:500', '--from', '61234').stdout.split('call 61235')[0];
    const offsets = await page.locator('.offset').allTextContents();
    assert.equal(offsets.length, 16);
    for (const offset of offsets) assert.match(picture, new RegExp(`\\${offset}\\s`));
  },

  async reportsAClass(page) {
    const source = fs.readFileSync(path.join(root, 'heapmgr4/heapmgr4.c'), 'utf8');
    const students = {
      '<i>Ada': source,
      Bo: source.replace('block == NULL', '0').replace('= 512', '= 30000'),
      Cy: source.replace('block == NULL', '0').replace('isFree(prev)', '0'),
      Di: source.replace('    release(chunk);', 'for (volatile int i = 0; i < 150; i++) {} release(chunk);'),
    };
    for (const [name, code] of Object.entries(students)) {
      fs.mkdirSync(path.join(folder, name), { recursive: true });
      fs.writeFileSync(path.join(folder, name, 'heapmgr4.c'), code);
    }
    await open(page, 0, 'grade', ...Object.keys(students));
    assert.match(await text(page, '#marks'), /<i>Ada40/);
    assert.match(await text(page, '#failures'), /2 students: heapmgr4.c: it goes wrong on free\(NULL\)/);
    assert.equal(await page.locator('#scatter4 .dot').count(), 3);
    assert.equal(await page.locator('.timings tr').count(), 5);
  },

  async lectureIsLegibleAndFitsTheScreen(page) {
    await project(page, 'index');
    assert.ok(await smallestText(page) >= 20);
    const titles = await page.locator('h2').allTextContents();
    for (const [i, name] of LECTURE_PAGES.entries()) {
      await project(page, name);
      assert.equal(await text(page, 'h1'), titles[i]);
      for (let call = 1; call <= 13; call++) {
        assert.ok(await smallestText(page) >= 23.9, name);
        const overflowing = await page.locator('html, #calls').evaluateAll((elements) => elements
          .filter((element) => element.scrollHeight > element.clientHeight || element.scrollWidth > element.clientWidth).length);
        assert.equal(overflowing, 0, name);
        assert.deepEqual(await coveredLabels(page), [], `${name}, call ${call}`);
        await page.keyboard.press('ArrowRight');
      }
    }
  },

  async lectureShowsWholeLinesOfSource(page) {
    await project(page, 'source');
    assert.ok(await page.locator('#source').evaluate((source) => source.scrollWidth <= source.clientWidth));
  },

  async lectureDrawsChunksToScale(page) {
    await project(page, 'splitting');
    await page.keyboard.press('End');
    const chunks = page.locator('.piece:not(.cutRight)');
    const sizes = (await chunks.locator('.label span').allTextContents()).map(Number);
    assert.deepEqual(sizes, [80, 80, 112, 80, 48]);
    const widths = await chunks.evaluateAll((boxes) => boxes.map((box) => box.getBoundingClientRect().width));
    for (const [i, size] of sizes.entries()) assert.ok(Math.abs(widths[i] - (size * widths[0]) / sizes[0]) < 1);
    assert.equal(await page.locator('.cutRight').count(), 1);
  },

  async lectureNamesOnlyKeysThatWork(page) {
    const keyNames = new Map([['←', 'ArrowLeft'], ['→', 'ArrowRight'], ['↑', 'ArrowUp'], ['↓', 'ArrowDown']]);
    const expected = { splitting: '← → Space Home End', source: '← → ↑ ↓ Space Home End' };
    await page.clock.install();
    for (const [name, keys] of Object.entries(expected)) {
      await project(page, name);
      assert.equal((await page.locator('footer kbd:visible').allTextContents()).join(' '), keys);
      for (const key of keys.split(' ')) {
        await page.reload();
        const before = await text(page, '#now');
        await page.keyboard.press(keyNames.get(key) ?? key);
        await page.clock.runFor(2500);
        assert.notEqual(await text(page, '#now'), before, `${key} on ${name}`);
      }
    }
  },

  async showsStage3(page) {
    await open(page, 0, 'view', 'heapmgr3', 'a 0 40; a 1 8; f 0');
    await page.keyboard.press('End');
    assert.match(await text(page, '#lists'), /list:\+0 → \+8128/);
  },

  async drawsALearnedLayoutAndMarksTheWrongWord(page) {
    const source = fs.readFileSync(path.join(root, 'tests/data/mm-explicit.c'), 'utf8');
    fs.writeFileSync(path.join(folder, 'mm.c'), source.replace('FOOT(b) = length;', ''));
    await open(page, 1, 'view', 'mm.c', 'a 0 8; a 1 8; a 2 8; f 0; f 1; f 2');
    assert.match(await text(page, '#now'), /Line \d+ writes the header of the block at heap\+16: 24, free → 48, free/);
    await page.fill('#number', '5');
    assert.equal(await text(page, '#heap .bad'), 'footer 24, free');
    assert.equal(await text(page, '#lists'), 'list:+16 → +88');
    assert.deepEqual(await page.locator('#heap .end').allTextContents(), ['prologue', 'epilogue']);
    assert.ok(await page.locator('#calls').evaluate((list) => list.scrollWidth <= list.clientWidth));
    await page.click('#first');
    assert.match(await text(page, '#call'), /The set-up/);
    assert.doesNotMatch(await text(page, 'main'), /unnamed|heapBytes/);
  },

  async showsOtherLayoutsAndKeepsNamesText(page) {
    const name = '<img src=x onerror=alert(1)><!--<script>.trace';
    fs.writeFileSync(path.join(folder, name), 'a 0 40\na 1 900\nr 0 2000\n');
    await open(page, 0, 'view', 'blocktable', name);
    await page.keyboard.press('End');
    assert.ok((await text(page, 'h1')).endsWith(`blocktable on ${name}`));
    assert.deepEqual(await page.locator('#heap .used').allTextContents(), ['call 2: 900 bytes', 'call 3: 2,000 bytes']);
  },
};

async function main() {
  const executablePath = process.env.CHROMIUM ?? spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout.trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-background-networking'] });
  let failed = 0;
  for (const [name, test] of Object.entries(tests)) {
    const page = await browser.newPage({ viewport: { width: 1152, height: 800 } });
    /** @type {string[]} */
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => request.url().endsWith('/page.html') || problems.push(request.url()));
    try {
      await test(page);
      assert.deepEqual(problems, []);
      console.log(`ok ${name}`);
    } catch (error) {
      console.log(error, problems, `\nFAIL ${name}`);
      failed++;
    }
    await page.screenshot({ path: path.join(folder, `${name}.png`), fullPage: true });
    await page.close();
  }
  await browser.close();
  console.log(`${Object.keys(tests).length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

main();
