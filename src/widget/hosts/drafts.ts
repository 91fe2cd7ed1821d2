/** Changes that linked widgets in the page get at once, and the kernel only when they are final. */

interface Model {
  save_changes(): void;
}

/** `jslink` sets its target within the source's change, and then asks the target to save. */
let isDrafting = false;
const unsaved = new Set<Model>();

export function setAsDraft(change: () => void): void {
  isDrafting = true;
  try {
    change();
  } finally {
    isDrafting = false;
  }
}

/** Whether a model that is asked to save must wait. If so, `saveDrafts` will ask it again. */
export function putsOffSaving(model: Model): boolean {
  if (isDrafting) unsaved.add(model);
  return isDrafting;
}

export function saveDrafts(): void {
  if (isDrafting) return;
  for (const model of unsaved) model.save_changes();
  unsaved.clear();
}
