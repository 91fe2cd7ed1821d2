/**
 * Runs `work` on request, one run at a time and never more than one waiting, so that slow work
 * builds no queue. A request settles with the first run that starts after it.
 */
export function coalesce(work: () => Promise<void>): () => Promise<void> {
  let last = Promise.resolve();
  let isWaiting = false;
  const start = () => {
    isWaiting = false;
    return work();
  };
  return () => {
    if (!isWaiting) last = last.then(start, start);
    isWaiting = true;
    return last;
  };
}
