/**
 * Returns a function that requests a run of `work`. One run happens at a time and at most one
 * waits, so slow work builds no queue. A request settles with the first run that starts after it.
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
