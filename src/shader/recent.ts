/** Wraps a function of a string, so that it caches its `capacity` most recently used results. */
export function rememberRecent<T>(capacity: number, compute: (key: string) => T) {
  const answers = new Map<string, T>();
  return (key: string): T => {
    const answer = answers.get(key) ?? compute(key);
    answers.delete(key);
    answers.set(key, answer);
    const [oldest = key] = answers.keys();
    if (answers.size > capacity) answers.delete(oldest);
    return answer;
  };
}
