// Appended to a report: uses its table as a reader would, and writes what it saw into the page.
const seen = [];
const byId = id => document.getElementById(id);
const column = i => Array.from(byId('faults').tBodies[0].rows, row => row.cells[i].textContent);
function set(id, value, event) {
    byId(id).value = value;
    byId(id).dispatchEvent(new Event(event));
}

seen.push('first page: ' + byId('count').textContent);
byId('next').click();
seen.push('second page: ' + byId('count').textContent);
set('class', 'dangerous', 'change');
seen.push('filtered: ' + [...new Set(column(2))] + ', ' + byId('count').textContent.split(' of ')[1]);
set('class', '', 'change');
set('model', 'seu', 'change');
set('search', 'COPY.Q1', 'input');
const heading = document.querySelector('#faults th button');
heading.click();
seen.push('ascending: ' + column(0).slice(0, 3));
heading.click();
seen.push('descending: ' + column(0).slice(0, 3));
set('model', '', 'change');
set('search', 'script', 'input');
seen.push('odd name is text: ' + (column(0)[0] === '=<\/script><img/src=x>&"' && !document.querySelector('img')));
seen.push('SPFM: ' + byId('metrics').rows[1].cells[1].textContent);
const bars = Array.from(document.querySelectorAll('#chart .bar'));
seen.push('visible bars: ' + bars.filter(bar => bar.firstChild.getBoundingClientRect().width > 2).length);
seen.push('waveform drawn: ' + Array.from(byId('waveform').querySelectorAll('.signal')).some(path => path.getBBox().height > 9));
seen.push('fits the window: ' + (document.documentElement.scrollWidth <= innerWidth));
seen.push('requests: ' + performance.getEntriesByType('resource').length);
document.body.appendChild(document.createElement('pre')).textContent = '\n' + seen.join('\n') + '\n';
