// Common form layouts, for the placement tests. `$a` is short for `formControlName="a"`.

export const LAYOUT_STYLES = `
  #page, #page * { box-sizing: border-box; font-family: sans-serif }
  #page :is(p, ul) { margin: 0; padding: 0; list-style: none }
  .wide { display: block; width: 100%; min-width: 0; padding: 8px; border: 1px solid }
  .icon { display: block; width: 16px; height: 16px; background: gray }
  .row { display: flex; gap: 8px }
  .middle { align-items: center }
  .grow { flex: 1; min-width: 0 }
  .pair { display: grid; grid-template-columns: 1fr 1fr; gap: 20px }
  .fitted { grid-template-columns: repeat(auto-fit, minmax(90px, 1fr)) }
  .frame { position: relative }
  .apart { margin-bottom: 20px }
  .card { padding: 14px; border: 1px solid }
  .floating input + label { position: absolute; top: 50%; inset-inline-start: 8px; translate: 0 -50% }
  .spaced > :not(:last-child) { margin-bottom: 18px }
  .stack > * + * { margin-top: 18px }
  .ruled > :not(:last-child) { border-bottom: 3px solid }
  .item + .item { margin-top: 18px }
  .hinted input + small { display: block; margin-top: 6px }
  .joined > :last-child { padding-inline-end: 40px; border-radius: 9px }
  .centred td { vertical-align: middle }
  .even > * { flex: 1 }
  .ends > :last-child { flex: 1; justify-content: flex-end }
`;

const input = (key) => `<input class="wide" $${key}>`;
const labelled = (key) => `<div><label>Label</label>${input(key)}</div>`;
const box = (key) => `<input type="checkbox" $${key}>`;
const each = (keys, make: (key: string) => string) => [...keys].map(make).join('');
const save = '<button>Save</button>';

/**
 * The layouts by name. When a message appears, the children of a `.whole` element must keep their
 * positions relative to the first field in it.
 */
export const LAYOUTS: Record<string, string> = {
  'a unit in a flex row': `<div class="row middle whole">${input('a')}<span>cm</span></div>`,
  'a hidden input at the end of a flex row': `<div class="row whole">${input('a')}${save}<input type="hidden"></div>`,
  'an add-on that stretches': `<div class="row whole"><div class="grow">${input('a')}</div>${save}</div>`,
  'a button at the foot of a labelled field': `<div class="row whole" style="align-items: end">${labelled('a')}${save}</div>`,
  'a checkbox in a short box, with a description': `<div class="row whole"><div style="height: 18px">${box('a')}</div><div><label>News</label><p>Once a month</p></div></div>${save}`,
  'a hint that starts beside a tall checkbox': `<div class="whole" style="display: flex; flex-wrap: wrap"><input type="checkbox" style="width: 40px; height: 40px; margin: 0" $a><label style="align-self: start">Post</label><p style="width: 100%; margin-block: -12px 0; padding-inline-start: 40px">Takes a week</p></div>${save}`,
  'an icon in a positioned box': `<label>Find</label><div class="frame whole"><div>${input('a')}</div><i class="icon" style="position: absolute; top: 30%; right: 8px"></i></div>`,
  'a button over a labelled text area': `<div class="frame whole"><label>Note</label><textarea class="wide" rows="6" $a></textarea><button style="position: absolute; bottom: 4px; right: 4px">Go</button></div>`,
  'floating labels, one with a hint': `<div class="frame floating apart whole">${input('a')}<label>Town</label><p>Or village</p></div><div class="frame floating whole">${input('b')}<label>Road</label></div>`,
  'a select and its arrow in one cell': `<div class="whole" style="display: grid"><select style="grid-area: 1 / 1" $a></select><i class="icon" style="grid-area: 1 / 1; place-self: center end"></i></div>`,
  'a box of a set height': `${each('ab', (key) => `<div style="height: 44px">${input(key)}</div>`)}${save}`,
  'a label that the order of a column puts above': `<div class="row whole" style="flex-direction: column-reverse">${input('a')}<label>Name</label></div>`,
  'a narrow stepper': `<div class="row whole" style="width: 110px"><button>-</button>${input('a')}<button>+</button></div>`,
  'the boxes of a code': `<div class="row whole">${each('abc', (key) => `<div style="width: 36px">${input(key)}</div>`)}</div><p>Sent by post</p>`,
  'radio buttons at the end of a row': `<div class="row whole" style="justify-content: space-between"><span>Stars</span><span class="row">${each('123', (value) => `<label><input type="radio" value="${value}" $a>${value}</label>`)}</span></div>`,
  'radio cards of two heights': `<ul class="pair">${each('21', (value) => `<li><label class="card" style="display: block"><input type="radio" value="${value}" $a>${'<p>Line</p>'.repeat(+value)}</label></li>`)}</ul>${save}`,
  'cards with checkboxes': `<div class="pair">${each('abc', (key) => `<label class="row card whole">${box(key)}<span>Extra</span></label>`)}</div>`,
  'fields side by side in a flex row': `<div class="row apart whole">${each('ab', input)}</div>${input('c')}`,
  'fields side by side in a grid': `<div class="pair">${each('abc', input)}</div>`,
  'a grid of labelled fields': `<div class="pair">${each('abc', labelled)}</div>`,
  'a grid of labels beside fields': `<div class="pair middle" style="grid-template-columns: auto 1fr">${each('ab', (key) => `<label>A long label</label>${input(key)}`)}</div>`,
  'a grid that fits its columns to its fields': `<div class="pair fitted">${each('ab', input)}</div>${save}`,
  'a fieldset that fits its columns to its fields': `<fieldset class="pair fitted">${each('ab', input)}</fieldset>${save}`,
  'a grid that flows in columns': `<div class="whole" style="display: grid; grid-auto-flow: column">${each('ab', input)}</div>`,
  'a component with no box in a grid': `<div class="pair">${each('abc', (key) => `<x-field style="display: contents">${input(key)}</x-field>`)}</div>`,
  'a component that is inline': `<x-address>${each('ab', labelled)}</x-address>${save}`,
  'bare inputs in a line of text': `<div class="whole">${each('ab', (key) => `<input style="width: 120px" $${key}>`)}${save}</div>`,
  'a button between inputs in a line of text': `<div class="whole"><input size="2" $a>${save}${each('bc', (key) => `<input size="2" $${key}>`)}</div>`,
  'inline blocks in a box with no font size': `<div class="whole" style="font-size: 0">${each('ab', (key) => `<div style="display: inline-block; width: 60px; font-size: 16px">${input(key)}</div>`)}</div>${save}`,
  'an input in a sentence': `<p class="whole"><span>I am </span><input size="3" $a><span> years old</span></p>${save}`,
  'a table with a narrow cell': `<table style="width: 100%"><tbody><tr><td style="width: 24px">${box('a')}</td><td>${input('b')}</td></tr></tbody></table>${save}`,
  'a table that centres its cells': `<table class="centred"><tbody><tr><td style="width: 24px">${box('a')}</td><td style="width: 40px">Two lines or more</td><td style="width: 60px">${input('b')}</td></tr></tbody></table>${save}`,
  'a margin on all but the last child': `<div class="card spaced"><div class="spaced"><label>Name</label>${input('a')}</div>${each('bc', input)}</div>${save}`,
  'a margin on all but the first child': `<div class="stack">${each('abc', input)}</div>`,
  'a margin between like rows': each(
    'abc',
    (key) => `<div class="item row whole">${input(key)}${save}</div>`,
  ),
  'a rule between rows': `<div class="ruled">${each('ab', (key) => `<div class="row whole" style="height: 40px">${box(key)}<span>Mail</span></div>`)}</div>${save}`,
  'a hint that is styled as the next sibling': `<div class="hinted">${input('a')}<small>Hint</small><p>More</p></div>`,
  'a row whose children all grow': `<div class="row even" style="flex-wrap: wrap">${input('a')}</div>${save}`,
  'a last child that aligns its content': `<div class="row ends" style="flex-wrap: wrap"><div class="row">Shop</div><div class="row"><input size="4" $a></div></div>`,
  'joined inputs, of which the last is rounded': `<div class="row joined whole">${each('ab', input)}</div>`,
};
