// The panel of free lists, each followed from its head.

const MAX_LISTS = 40;
const MAX_LINKS = 8;

/** A rover leads into a list, but does not start one. */
function listHeads() {
  return run.roots.filter((root) => !root.isRover);
}

/**
 * Where a link leads now, or undefined at a list's end.
 * @param {number} where
 * @param {Moment} moment
 */
function follow(where, moment) {
  const link = lastStore(where, moment.applied);
  if (!link) return undefined;
  const target = linkTarget(link);
  if (target === 'NULL' || target === '(end)') return undefined;
  return target;
}

/**
 * Adds one member of a list, or says what is wrong with the link to it.
 * @param {Element} row
 * @param {Piece[]} pieces
 * @param {number|'wild'} target
 * @param {number[]} visited The offsets of the members before it.
 * @returns {?Piece} The member, or null if the list cannot be followed further.
 */
function addMember(row, pieces, target, visited) {
  if (target === 'wild') {
    addHtml(row, 'span', 'bad', `wild (no ${noun}!)`);
    return null;
  }
  const piece = pieces[indexAt(pieces, target)];
  const label = offsetText(labelOf(target));
  if (piece?.offset !== target || !piece.isChunk) {
    addHtml(row, 'span', 'bad', `${label} (no ${noun}!)`);
    return null;
  }
  if (piece.state !== 'free') {
    addHtml(row, 'span', 'bad', `${label} (in use!)`);
    return null;
  }
  if (layout.isCircular && target === visited[0]) {
    row.append(label);
    return null;
  }
  if (visited.includes(target)) {
    addHtml(row, 'span', 'bad', `${label} (again!)`);
    return null;
  }
  addButton(row, '', label, () => lookAt(piece.offset));
  return piece;
}

/**
 * @param {Element} row
 * @param {Moment} moment
 * @param {Piece[]} pieces
 * @param {Root} head
 */
function drawList(row, moment, pieces, head) {
  if (!layout.next) return;
  /** @type {number[]} */
  const visited = [];
  let target = follow(head.where, moment);
  while (target !== undefined) {
    if (visited.length > 0) row.append(' \u2192 ');
    if (visited.length === MAX_LINKS) {
      row.append('\u2026');
      return;
    }
    const member = addMember(row, pieces, target, visited);
    if (!member || isMini(member)) return;
    visited.push(member.offset);
    target = follow(placeOf(layout.next, member), moment);
  }
}

/** @param {Root} head */
function listName(head) {
  if (layout.stage === 5) return `bin ${head.index}`;
  if (layout.stage) return 'list';
  if (isVariable(head.where)) return wordName(head.where);
  return `the list at ${wordName(head.where)}`;
}

/**
 * @param {Root} a
 * @param {Root} b
 */
function byIndexThenName(a, b) {
  if (a.index !== b.index) return a.index - b.index;
  return byName(a.where, b.where);
}

/**
 * @param {Moment} moment
 * @param {Piece[]} pieces
 */
function drawLists(moment, pieces) {
  const panel = byId('lists');
  const heads = listHeads().filter((head) => follow(head.where, moment) !== undefined);
  heads.sort(byIndexThenName);
  panel.replaceChildren();
  if (heads.length === 0 && run.layout?.next) panel.append('Nothing is listed.');
  for (const head of heads.slice(0, MAX_LISTS)) {
    const row = addHtml(panel, 'div');
    addHtml(row, 'b', '', `${listName(head)}:`);
    drawList(row, moment, pieces, head);
  }
  const excess = heads.length - MAX_LISTS;
  if (excess > 0) addHtml(panel, 'div', '', `and ${excess} more`);
}
