/**
 * The choice after `current` if `direction` is 1, or before it if that is -1. It wraps around at the
 * ends. If `current` is not one of the choices, the result is the first or the last.
 */
export function cycled<T>(choices: readonly T[], current: T, direction: number): T {
  const index = Math.max(choices.indexOf(current), direction > 0 ? -1 : 0);
  const next = choices.at((index + direction) % choices.length);
  // A choice may be null.
  return next === undefined ? current : next;
}
