import type { State } from '../host';
import { el } from '../ui/dom';

/** Some browsers read the URL long after the click. */
const KEEP_MS = 60_000;

/** A file name without a suffix, made from the names of the image and the preset. */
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
