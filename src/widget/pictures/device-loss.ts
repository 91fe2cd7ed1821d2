/** Tells a view that the page's GPU device is lost. */

const lossEvents = new WeakMap<GPUDevice, EventTarget>();

/**
 * Calls `listener` when the device is lost. It uses an event, because a callback on `device.lost`
 * would keep a removed view alive.
 */
export function watchLoss(device: GPUDevice, listener: () => void, signal: AbortSignal): void {
  const events = lossEvents.get(device) ?? new EventTarget();
  if (!lossEvents.has(device)) announceLoss(device, events);
  events.addEventListener('lost', listener, { signal });
}

function announceLoss(device: GPUDevice, events: EventTarget): void {
  lossEvents.set(device, events);
  void device.lost.then(() => events.dispatchEvent(new Event('lost')));
}
