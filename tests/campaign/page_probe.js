// Opens page.html in a frame, uses it as a reader would, and writes what it saw into the page around the frame.
const seen = [];
const frame = document.querySelector('iframe');
const see = (what, value) => seen.push(`${what}: ${value}`);
const all = selector => [...frame.contentDocument.querySelectorAll(selector)];
const one = selector => all(selector)[0];
const texts = selector => all(selector).map(element => element.textContent);
const column = label => texts(`#faults td[data-label="${label}"]`);
const distinct = values => [...new Set(values)];
const visible = selector => all(selector).filter(element => element.checkVisibility());
const chosen = id => one(`#${id}`).selectedOptions[0].text;
const listed = () => one('#count').textContent.match(/of (\d+)/)[1];

function after(target, event, action) {
    return new Promise(resolve => {
        target.addEventListener(event, () => setTimeout(resolve), { once: true });
        action();
    });
}

function choose(id, text) {
    one(`#${id}`).selectedIndex = texts(`#${id} option`).indexOf(text);
    one(`#${id}`).dispatchEvent(new Event('change'));
}

function search(words) {
    one('#search').value = words;
    one('#search').dispatchEvent(new Event('input'));
}

function useTable() {
    see('first page', one('#count').textContent);
    one('#next').click();
    see('second page', one('#count').textContent);
    choose('class', 'dangerous');
    see('filtered', `${distinct(column('class'))}, ${listed()}`);
    see('rows that lead to no run', all('#faults td[data-label=run]:empty').length);
    one('#clear').click();
    choose('model', 'seu');
    search('COPY.Q1');
    one('#faults th button').click();
    see('ascending', column('site').slice(0, 3));
    one('#faults th button').click();
    see('descending', column('site').slice(0, 3));
    for (const module of ['(top)', 'copy']) {
        one('#clear').click();
        choose('module', module);
        see(`module ${module}`, `${distinct(column('module'))}, ${listed()}`);
    }
    one('#clear').click();
    choose('waiver', 'line 1');
    see('waived', `${distinct(column('site'))}, ${distinct(column('class'))}`);
    one('#clear').click();
}

function findRuns() {
    choose('model', 'stuck1');
    search('script');
    see('odd name is text', column('site').includes('=</script><img/src=x>&"\'$x*') && !one('img'));
    all('#faults tbody tr').find(row => row.cells[0].textContent.endsWith('*')).querySelector('button').click();
    see('command', one('#faults pre').textContent);
    choose('model', 'seu');
    search('deep.s0');
    see('the drawn fault links to', one('#faults td a').hash);
    see('story', one('#story').textContent);
    const [strike, loss] = ['strike', 'loss'].map(mark => one(`#waveform .${mark}`));
    const lineOf = name => all('#waveform tr').find(line => line.cells[0].textContent === name);
    const highIn = name => [...lineOf(name).querySelectorAll('.high')].map(cell => cell.cellIndex).join();
    see('from strike to loss', loss.textContent - strike.textContent);
    see('both are drawn', highIn('fault acts') === `${strike.cellIndex}` && highIn('loss') === `${loss.cellIndex}`);
    see('repeated by', one('#command').textContent);
    one('#clear').click();
}

function readTerms() {
    const labels = '.figures thead th, #metrics [scope=row], #classes [scope=row], #faults th, .facts dt, .legend > span';
    const plain = ['all', 'input', 'options', 'tool', 'waivers', "this block's contribution"];
    const terms = texts('.terms dt');
    see('unexplained', distinct(texts(labels)).filter(label => !terms.includes(label) && !plain.includes(label)).length);
    see('SPFM', one('#metrics').rows[1].cells[1].textContent);
    see('models', texts('#classes [scope=row]'));
    see('latent faults with a dangerous pair', all('#pairs tbody tr').length);
}

function openLists() {
    see('first bars', visible('#chart li > a').slice(0, 3).map(name => name.textContent));
    see('folded', visible('[data-folded]').length === 0 && all('[data-folded]').length > 0);
    for (const opener of all('summary')) opener.click();
    see('still folded', all('[data-folded]').length - visible('[data-folded]').length);
    see('bars', visible('#chart .bar').filter(bar => bar.firstChild.offsetWidth > 2).length);
}

async function goBack() {
    const state = () => `${chosen('module')}, ${chosen('class')}; ${distinct(column('module'))}, ${listed()}`;
    all('#chart li').find(bar => bar.firstChild.text === 'tiny').querySelector('.dangerous').click();
    see('after the bar', state());
    choose('module', 'deep');
    await after(frame.contentWindow, 'popstate', () => frame.contentWindow.history.back());
    see('after Back', state());
    await after(frame, 'load', () => frame.contentWindow.location.assign('elsewhere.html'));
    await after(frame, 'load', () => frame.contentWindow.history.back());
    see('after Back from elsewhere', state());
}

async function measure(width) {
    await after(frame, 'load', () => Object.assign(frame, { width, src: `page.html?width=${width}` }));
    const page = frame.contentDocument.documentElement;
    const sizes = visible('td, p, dd').map(part => parseFloat(frame.contentWindow.getComputedStyle(part).fontSize));
    const scrolling = all('.wide').filter(wide => wide.scrollWidth > wide.clientWidth).map(wide => wide.firstChild.id);
    see(`at ${width}`, `fits ${page.scrollWidth <= page.clientWidth}, legible ${Math.min(...sizes) >= 10}, scrolls [${scrolling}]`);
}

async function probe() {
    await measure(375);
    await measure(1280);
    useTable();
    findRuns();
    readTerms();
    openLists();
    await goBack();
    see('requests', frame.contentWindow.performance.getEntriesByType('resource').length);
}

probe().catch(error => see('failed', error.stack)).then(() => {
    document.body.appendChild(document.createElement('xmp')).textContent = `\n${seen.join('\n')}\n`;
});
