/** Splits a list of words that is written as one string, possibly over several lines. */
export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}
