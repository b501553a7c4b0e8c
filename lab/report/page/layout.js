// Reads tags and links out of the words that were stored, as subject/model/layout.h describes them.

/**
 * @typedef {{offset: number, bytes: number, isFromEnd: boolean}} Field
 * @typedef {Field & {mask: string, unit: number}} Tag
 * @typedef {Field & {mask: string, setIfFree: boolean}} Flag
 * @typedef {{bias: number, isOffset: boolean}} LinkForm
 *
 * @typedef {object} Layout
 * @property {number} stage Whose chunks these are, or 0 if it was learned.
 * @property {Tag} header
 * @property {?Tag} footer
 * @property {?Flag} status
 * @property {?Flag} footerStatus
 * @property {?Flag} statusBelow
 * @property {?Field} next
 * @property {?Field} prev
 * @property {LinkForm} link
 * @property {number} uncountedBytes
 * @property {number} payloadOffset
 * @property {number} minBytes
 * @property {number} miniBytes
 * @property {number} start
 * @property {number} firstBlock
 * @property {number} tailBytes
 * @property {boolean} hasFootersInUse
 * @property {boolean} hasEpilogue
 * @property {boolean} isCircular
 */

/** Use this only where run.layout is set. */
const layout = /** @type {Layout} */ (run.layout);
const noun = run.layout?.stage ? 'chunk' : 'block';

/**
 * The offset by which a student knows a block.
 * @param {number} offset
 */
const labelOf = (offset) => (layout.stage ? offset : offset + layout.payloadOffset);

/**
 * @param {Field} field
 * @param {{offset: number, end: number}} piece
 */
const placeOf = (field, { offset, end }) => field.offset + (field.isFromEnd ? end : offset);

/**
 * The size that a tag's word gives its block.
 * @param {Tag} tag
 * @param {number} word
 */
function sizeIn(tag, word) {
  const mask = BigInt(tag.mask);
  const lowestBit = mask & -mask;
  const units = Number((BigInt(word) & mask) / lowestBit);
  return units * tag.unit + layout.uncountedBytes;
}

/**
 * @param {Flag} flag
 * @param {number} word
 */
function saysFree(flag, word) {
  const isSet = (BigInt(word) & BigInt(flag.mask)) !== 0n;
  return isSet === flag.setIfFree;
}

/**
 * The offset of the block that a word leads to, or why it leads to none.
 * @param {Store} store
 * @param {LinkForm} form
 * @returns {number|'NULL'|'(end)'|'wild'}
 */
function targetOf({ kind, value, bytes }, { bias, isOffset }) {
  const allOnes = 2 ** (8 * bytes) - 1;
  if (kind === NUMBER && value === 0) return 'NULL';
  if (kind === NUMBER && value === allOnes) return '(end)';
  const kindOfLink = isOffset ? NUMBER : POINTER;
  if (kind !== kindOfLink) return 'wild';
  const target = value - bias;
  const isSentinel = !layout.stage && value >= 0 && target < layout.firstBlock;
  return isSentinel ? '(end)' : target;
}
