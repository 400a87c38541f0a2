'use strict';
const part = id => document.getElementById(id);
const { columns, rows } = JSON.parse(part('data').textContent);
const at = Object.fromEntries(columns.map((name, i) => [name, i]));
const used = columns.map((_, i) => i).filter(i => rows.some(row => row[i] !== ''));
const collator = new Intl.Collator('en', { numeric: true });
const pageSize = 50;
let sorted = rows, shown = rows, page = 0;
function add(parent, tag, words) {
  const child = parent.appendChild(document.createElement(tag));
  if (words !== undefined) child.textContent = words;
  return child;
}
function draw() {
  const body = part('faults').tBodies[0], first = page * pageSize;
  const last = Math.min(first + pageSize, shown.length);
  body.replaceChildren();
  for (const row of shown.slice(first, last)) {
    const line = add(body, 'tr');
    for (const i of used) add(line, 'td', row[i]);
    const cell = line.cells[used.indexOf(at.class)], key = document.createElement('span');
    key.className = 'key ' + row[at.class];
    cell.prepend(key);
  }
  part('count').textContent = shown.length ? `${first + 1} to ${last} of ${shown.length}` : 'no fault matches';
  part('previous').disabled = page === 0;
  part('next').disabled = last === shown.length;
}
function filter() {
  const words = part('search').value.trim().toLowerCase();
  const fits = (row, name) => !part(name).value || row[at[name]] === part(name).value;
  const named = row => (row[at.site] + ' ' + row[at.module]).toLowerCase().includes(words);
  shown = sorted.filter(row => fits(row, 'class') && fits(row, 'model') && named(row));
  page = 0;
  draw();
}
function sortBy(i, heading) {
  const sign = heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
  const rateOf = text => text.split("/").reduce((above, below) => above / below);
  const compare = i === at.rate ? (a, b) => rateOf(a) - rateOf(b) : collator.compare;
  for (const other of heading.parentNode.children) other.removeAttribute('aria-sort');
  heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
  sorted = rows.slice().sort((a, b) => sign * compare(a[i], b[i]));
  filter();
}
const headings = add(part('faults').tHead, 'tr');
for (const i of used) {
  const heading = add(headings, 'th');
  add(heading, 'button', columns[i].replace('_', ' ')).onclick = () => sortBy(i, heading);
}
for (const name of ['class', 'model']) {
  for (const value of new Set(rows.map(row => row[at[name]]))) add(part(name), 'option', value);
  part(name).onchange = filter;
}
part('search').oninput = filter;
part('previous').onclick = () => { page--; draw(); };
part('next').onclick = () => { page++; draw(); };
filter();
