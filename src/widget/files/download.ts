import type { State } from '../host';
import { el } from '../ui/dom';

/** Some browsers read the address well after the click. */
const KEEP_MS = 60_000;

/** A file name, less its suffix, that says what the picture is of. */
export function fileStem({ images, preset }: State): string {
  const source = (images.b ?? images.a)?.name?.replace(/^.*[/\\]|\.[a-z]\w*$/gi, '') ?? '';
  const safe = source.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^[.-]+|-+$/g, '');
  return [safe.slice(0, 80), preset ?? 'shader'].filter(Boolean).join('-');
}

export function download(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  el('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
