/** Sets the scale so that the current error is easy to see. */

import { fittedScale, fittingJob } from '../../plan/display/errors';
import { pictureJob, regionRectangle } from '../host';
import { reasonOf } from '../reason';
import type { Parts } from './parts';

export const FIT_SCALE = { label: 'Fit the scale', title: 'Fit the scale to the error (A)' };

export async function fitScale({ host, clock, errors, notices }: Parts): Promise<void> {
  const { state } = host;
  const say = (text: string) => notices.notify(text, 'info');
  if (!state.images.a || !state.images.b) return say('Fitting the scale needs both images.');
  try {
    const planned = fittingJob(state.images, pictureJob(state, null, clock.overrides()).settings);
    if (!planned) return say('This shader does not multiply a difference by the scale.');
    const size = (await errors.get(planned)).sizeToFit(regionRectangle(state.region));
    if (size === null)
      return say(`This shader shows no finite error${state.region ? ' in the region' : ''}.`);
    host.set({ scale: fittedScale(size, state.shader, host.state.exposure) });
  } catch (error) {
    notices.notify(`Could not fit the scale. ${reasonOf(error)}`, 'error');
  }
}
