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

/** @type {Record<string, (page: Page) => Promise<void>>} */
const tests = {
  async stepsByKeyboardAndMouse(page) {
    await open(page, 0, 'view', 'heapmgr5', 'a 0 40; a 1 100; a 2 40; a 3 8; f 0; f 2');
    assert.match(await text(page, '#call'), /Call 1: malloc\(40\) = heap\+16/);
    await page.keyboard.press('ArrowRight');
    await page.click('#forward');
    assert.equal(await page.locator('.piece').count(), 4);
    await page.keyboard.press('End');
    assert.match(await text(page, '#lists'), /bin 5\+224 → \+0bin 490\+352/);
    assert.match(await text(page, '.piece'), /free.*header: 5 unitsnext NULLfooter: 5 unitsprev \+224/);
    assert.equal(await page.locator('.arc').count(), 2);
    await page.click('#timeline', { position: { x: 373, y: 50 } });
    assert.match(await text(page, '#call'), /Call 2:/);
    await page.locator('#slider').fill('5');
    assert.match(await text(page, '#call'), /Call 5: free\(call 1's block\)/);
  },

  async marksTheBadCall(page) {
    const source = fs.readFileSync(path.join(root, 'heapmgr4/heapmgr4.c'), 'utf8');
    fs.writeFileSync(path.join(folder, 'heapmgr4.c'), source.replace('if (isFree(prev))', 'if (0)'));
    await open(page, 1, 'view', 'heapmgr4.c', 'a 0 900; a 1 600; a 2 1500; a 3 800; a 4 1200; a 5 700; f 0; f 2; f 3');
    assert.match(await text(page, '#verdict'), /invariant 3/);
    assert.match(await text(page, '#call'), /The bad call, 9/);
    assert.equal(await page.locator('.wrong').count(), 1);
  },

  // The terminal's picture is read from memory, and the page's is rebuilt from writes.
  async agreesWithTheTerminalAt100000Calls(page) {
    await open(page, 0, 'view', 'heapmgr5', 'RandomRandom:50000:500');
    await page.fill('#number', '61234');
    const picture = lab('view', 'heapmgr5', 'RandomRandom:50000:500', '--from', '61234').stdout.split('call 61235')[0];
    const offsets = await page.locator('.offset').allTextContents();
    assert.equal(offsets.length, 8);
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
    assert.match(await text(page, '#failures'), /wrong for free\(NULL\)2/);
    assert.equal(await page.locator('#scatter .dot').count(), 3);
    assert.equal(await page.locator('.timings tr').count(), 5);
  },

  async showsStage3(page) {
    await open(page, 0, 'view', 'heapmgr3', 'a 0 40; a 1 8; f 0');
    await page.keyboard.press('End');
    assert.match(await text(page, '#lists'), /list\+0 → \+8128/);
  },

  async showsOtherLayoutsAndKeepsNamesText(page) {
    const name = '<img src=x onerror=alert(1)><!--<script>.trace';
    fs.writeFileSync(path.join(folder, name), 'a 0 40\na 1 900\nr 0 2000\n');
    await open(page, 0, 'view', 'implicit', name);
    await page.keyboard.press('End');
    assert.equal(await text(page, 'h1'), `implicit on ${name}`);
    assert.deepEqual(await page.locator('.name').allTextContents(), ['gap', 'call 2', 'gap', 'call 3', 'gap']);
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
