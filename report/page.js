// Draws the list of faults. The query of the page's address holds the whole view: the filters, the order and the page.
// The controls and the table are both drawn from it, so they agree after Back, and a link can choose a view.
'use strict';

const ROWS_ON_SCREEN = 50;
const UNFILTERED_ROWS_ON_PAPER = 1000;
const NAME_COLUMNS = ['site', 'module', 'same_as'];
const EMPTY_CHOICES = { module: '(top)', waiver: 'no waiver' };

const byId = id => document.getElementById(id);
const [{ columns, classes, drawn }, ...rows] = JSON.parse(byId('data').textContent);
const at = Object.fromEntries(columns.map((name, i) => [name, i]));
const table = byId('faults');
const selects = [...byId('controls').querySelectorAll('select')];
const collator = new Intl.Collator('en', { numeric: true });
let view = new URLSearchParams(location.search);
let sorted = {};

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

const labelOf = column => column.replaceAll('_', ' ');
const choiceText = (column, value) => value || EMPTY_CHOICES[column];
const shellWord = word => `'${word.replaceAll("'", "'\\''")}'`;

// Choosing and ordering rows

function comparison(column) {
  const rateOf = text => text.split('/').reduce((above, below) => above / below);
  if (column === 'class') return (a, b) => classes.indexOf(a) - classes.indexOf(b);
  if (column === 'rate') return (a, b) => rateOf(a) - rateOf(b);
  return collator.compare;
}

function order() {
  const column = columns.includes(view.get('sort')) ? view.get('sort') : 'class';
  return { column, sign: view.has('descending') ? -1 : 1 };
}

// A long list takes a while to sort, so the last order is kept.
function orderedRows() {
  const { column, sign } = order();
  if (column !== sorted.column || sign !== sorted.sign) {
    const compare = comparison(column);
    sorted = { column, sign, rows: rows.toSorted((a, b) => sign * compare(a[at[column]], b[at[column]])) };
  }
  return sorted.rows;
}

const chosenColumns = () => selects.map(select => select.id).filter(column => view.has(column));
const searchWords = () => (view.get('search') ?? '').trim();

function matchingRows() {
  const words = searchWords().toLowerCase();
  const wanted = chosenColumns().map(column => [at[column], view.get(column)]);
  const isNamed = row => [at.site, at.module].some(i => row[i].toLowerCase().includes(words));
  return orderedRows().filter(row => wanted.every(([i, value]) => row[i] === value) && (!words || isNamed(row)));
}

function filterPhrases() {
  const phrases = chosenColumns().map(column => `${column}: ${choiceText(column, view.get(column))}`);
  return searchWords() ? [...phrases, `name contains: ${searchWords()}`] : phrases;
}

// Drawing

const headings = [...columns.slice(0, at.class + 1), 'run', ...columns.slice(at.class + 1)];

function toggleCommand(button, row) {
  const line = button.closest('tr');
  const wasOpen = button.ariaExpanded === 'true';
  button.ariaExpanded = !wasOpen;
  if (wasOpen) {
    line.nextSibling.remove();
    return;
  }
  const command = byId('run-command').firstChild.data + shellWord(`${row[at.site]}:${row[at.model]}`);
  const below = table.insertRow(line.rowIndex + 1);
  add(add(below, 'td', { colSpan: headings.length, className: 'command' }), 'pre', { textContent: command });
}

function fillRunCell(cell, row) {
  if (row[at.class] !== 'dangerous') return;
  if (Number(row[at.index]) === drawn) {
    add(cell, 'a', { href: '#run', textContent: 'drawn' });
    return;
  }
  const button = add(cell, 'button', { textContent: 'command', ariaExpanded: false });
  button.onclick = () => toggleCommand(button, row);
}

function drawRow(body, row) {
  const line = add(body, 'tr');
  for (const column of headings) {
    const cell = add(line, 'td', { className: NAME_COLUMNS.includes(column) ? 'name' : '' });
    const value = row[at[column]];
    cell.dataset.label = labelOf(column);
    if (column === 'class') add(cell, 'span', { className: `key ${value}` });
    if (column === 'run') fillRunCell(cell, row);
    else if (column === 'module') cell.append(choiceText(column, value));
    else if (value) cell.append(value);
  }
}

function drawRows(matching, first, most) {
  const shown = matching.slice(first, first + most);
  const body = document.createElement('tbody');
  for (const row of shown) drawRow(body, row);
  table.tBodies[0].replaceWith(body);
  const range = shown.length ? `${first + 1} to ${first + shown.length} of ${matching.length}` : 'no fault matches';
  byId('count').textContent = [range, ...filterPhrases()].join('; ');
}

// A table that is wider than its place becomes a list, in which each value has its label.
function fitTable() {
  table.classList.remove('stacked');
  table.classList.toggle('stacked', table.offsetWidth > table.parentNode.clientWidth);
}

function drawControls() {
  const { column, sign } = order();
  if (byId('search').value !== (view.get('search') ?? '')) byId('search').value = view.get('search') ?? '';
  for (const select of selects) {
    const isChosen = (option, i) => (view.has(select.id) ? i > 0 && option.value === view.get(select.id) : i === 0);
    select.selectedIndex = [...select.options].findIndex(isChosen);
  }
  headings.forEach((name, i) => {
    table.rows[0].cells[i].ariaSort = name !== column ? null : sign > 0 ? 'ascending' : 'descending';
  });
}

function drawForScreen() {
  const matching = matchingRows();
  const pages = Math.max(1, Math.ceil(matching.length / ROWS_ON_SCREEN));
  const page = Math.min(Math.max(1, parseInt(view.get('page'), 10) || 1), pages);
  drawControls();
  drawRows(matching, (page - 1) * ROWS_ON_SCREEN, ROWS_ON_SCREEN);
  Object.assign(byId('previous'), { disabled: page === 1, value: page - 1 });
  Object.assign(byId('next'), { disabled: page === pages, value: page + 1 });
  fitTable();
}

function drawForPaper() {
  const matching = matchingRows();
  const most = filterPhrases().length ? matching.length : UNFILTERED_ROWS_ON_PAPER;
  drawRows(matching, 0, most);
  if (most < matching.length) byId('count').append('; a filtered list is printed whole, and --csv writes every row');
  table.classList.add('stacked');
}

// Changing the view

// A null takes its name out of the view. Typing amends the last step of the history, and does not add one for each key.
function change(values, { amends = false, hash = location.hash } = {}) {
  for (const [name, value] of Object.entries({ page: null, ...values })) {
    if (value === null) view.delete(name);
    else view.set(name, value);
  }
  drawForScreen();
  history[amends ? 'replaceState' : 'pushState'](null, '', `?${view}${hash}`);
}

const noFilters = Object.fromEntries(['search', ...selects.map(select => select.id)].map(name => [name, null]));

function followFilterLink(event) {
  const link = event.target.closest('a[href^="?"]');
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  change({ ...noFilters, ...Object.fromEntries(new URLSearchParams(link.search)) }, { hash: link.hash });
  byId('list').scrollIntoView();
}

function sortBy(column) {
  const { column: last, sign } = order();
  change({ sort: column, descending: column === last && sign > 0 ? '' : null });
}

function restoreView() {
  view = new URLSearchParams(location.search);
  drawForScreen();
}

function makeHeadings() {
  const line = add(table.tHead, 'tr');
  const terms = [...byId('list').querySelectorAll('dt')];
  for (const column of headings) {
    const meaning = terms.find(term => term.textContent === labelOf(column))?.nextSibling.textContent ?? '';
    const heading = add(line, 'th', { scope: 'col', title: meaning });
    if (column === 'run') heading.append(column);
    else add(heading, 'button', { textContent: labelOf(column), onclick: () => sortBy(column) });
  }
}

function makeChoices(select) {
  const values = [...new Set(rows.map(row => row[at[select.id]]))].sort(comparison(select.id));
  for (const value of values) add(select, 'option', { value, textContent: choiceText(select.id, value) });
  select.onchange = () => change({ [select.id]: select.selectedIndex > 0 ? select.value : null });
}

// Where a waveform must scroll, its end has the loss.
const waveformFrame = byId('waveform')?.parentNode;
waveformFrame?.scrollTo(waveformFrame.scrollWidth, 0);

makeHeadings();
selects.forEach(makeChoices);
byId('controls').onsubmit = event => event.preventDefault();
byId('search').oninput = event => change({ search: event.target.value || null }, { amends: view.has('search') });
byId('clear').onclick = () => change(noFilters);
byId('previous').onclick = byId('next').onclick = event => change({ page: event.target.value });
addEventListener('click', followFilterLink);
addEventListener('popstate', restoreView);
addEventListener('pageshow', restoreView); // also the first drawing
addEventListener('resize', () => matchMedia('print').matches || fitTable());
addEventListener('beforeprint', drawForPaper);
addEventListener('afterprint', drawForScreen);
