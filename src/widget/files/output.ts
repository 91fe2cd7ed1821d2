/** Exporting the picture and saving the project. */

import type { Host } from '../host';
import { button, type Notify } from '../ui/controls';
import { el, setAttributes } from '../ui/dom';
import { download, fileStem } from './download';
import { reasonOf } from '../reason';
import './files.css';

const SUFFIX = '.mantis';
const HINT = "It is saved in the kernel's folder, with the images and all settings.";

/** Each widget's last project file, offered again at the next save. */
const lastPaths = new WeakMap<Host, string>();

export async function exportPng(host: Host, time: number, notify: Notify): Promise<void> {
  const name = `${fileStem(host.state)}.png`;
  try {
    download(new Blob([await host.exportPng(time)], { type: 'image/png' }), name);
    notify(`Downloaded ${name}.`, 'info');
  } catch (error) {
    notify(`Could not export. ${reasonOf(error)}`, 'error');
  }
}

/** Asks for a name, and again before replacing a file. After an error, the dialog stays open. */
export function saveProject(host: Host, root: HTMLElement, notify: Notify): void {
  const offered = lastPaths.get(host) ?? fileStem(host.state) + SUFFIX;
  const name = el('input', { type: 'text', value: offered, required: true, spellcheck: 'false' });
  const note = el('p', { role: 'status' });
  const submit = el('button', { type: 'submit', class: 'mantis-button mantis-primary' });
  const cancel = button({ label: 'Cancel' }, () => dialog.close());
  const form = el(
    'form',
    {},
    el('label', {}, 'Save the project as', name),
    note,
    el('div', {}, cancel, submit),
  );
  const dialog = el('dialog', { class: 'mantis-save', 'aria-label': 'Save project' }, form);
  let step: 'ask' | 'saving' | 'confirm' = 'ask';

  function show(next: typeof step, message: string, isWarning = false): void {
    step = next;
    name.readOnly = step === 'saving';
    submit.textContent = step === 'confirm' ? 'Replace' : 'Save';
    note.textContent = message;
    setAttributes(note, { 'data-warning': isWarning });
  }

  async function save(): Promise<void> {
    const typed = name.value.trim();
    if (step === 'saving' || !typed) return;
    const path = typed.toLowerCase().endsWith(SUFFIX) ? typed : typed + SUFFIX;
    const overwrite = step === 'confirm';
    show('saving', 'Saving…');
    try {
      const { result } = await host.call('save', { path, overwrite });
      if (!result.saved) return show('confirm', `${path} already exists. Replace it?`, true);
      lastPaths.set(host, path);
      dialog.close();
      notify(`Saved ${result.path}.`, 'info');
    } catch (error) {
      const message = `Could not save. ${reasonOf(error)}`;
      if (dialog.open) show('ask', message, true);
      else notify(message, 'error');
    }
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void save();
  });
  name.addEventListener('input', () => show('ask', HINT));
  // Holding Enter down must not also answer the second question.
  dialog.addEventListener('keydown', (event) => {
    if (event.key === 'Enter' && event.repeat) event.preventDefault();
    event.stopPropagation();
  });
  dialog.addEventListener('close', () => dialog.remove());
  show('ask', HINT);
  root.append(dialog);
  dialog.showModal();
  name.setSelectionRange(0, offered.length - SUFFIX.length);
}
