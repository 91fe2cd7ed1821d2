import { button } from './controls';
import { setAttributes, setChildren } from './dom';
import { icon } from './icons';

/** A button that shows and says what a press will do. */
export function playButton(labels: { play: string; pause: string }, onClick: () => void) {
  const element = button({ label: labels.play, icon: 'play' }, onClick);
  let shown: keyof typeof labels = 'play';
  const show = (isPlaying: boolean) => {
    const action = isPlaying ? 'pause' : 'play';
    // Replacing the icon between a press and its release would swallow the click.
    if (action === shown) return;
    shown = action;
    setChildren(element, icon(action));
    setAttributes(element, { title: labels[action], 'aria-label': labels[action] });
  };
  return { element, show };
}
