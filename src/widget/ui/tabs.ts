/** A list of tabs. The caller shows the content of the chosen tab. */

import { cycled } from './cycled';
import { el, setAttributes } from './dom';
import { ARROWS } from './pointer';

export function createTabs<Name extends string>(
  label: string,
  names: readonly [Name, ...Name[]],
  onChange: () => void,
) {
  let [chosen] = names;
  const tabs = names.map((name) => {
    const tab = el('button', { type: 'button', role: 'tab', class: 'mantis-button' }, name);
    tab.addEventListener('click', () => choose(name));
    return tab;
  });
  const element = el('div', { role: 'tablist', 'aria-label': label }, ...tabs);
  element.addEventListener('keydown', (event) => {
    const [across, down] = ARROWS[event.key] ?? [0, 0];
    if (!across && !down) return;
    event.preventDefault();
    choose(cycled(names, chosen, across + down));
    tabs[names.indexOf(chosen)]?.focus();
  });

  function mark(): void {
    tabs.forEach((tab, index) => {
      const isChosen = names[index] === chosen;
      setAttributes(tab, { 'aria-selected': String(isChosen), tabindex: isChosen ? 0 : -1 });
    });
  }

  function choose(name: Name): void {
    chosen = name;
    mark();
    onChange();
  }
  mark();
  return { element, chosen: () => chosen };
}
