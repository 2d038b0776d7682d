/** A function that works out each result once. Its arguments must be plain data. */
export function memoised<Arguments extends unknown[], Result>(
  make: (...parts: Arguments) => Result,
): (...parts: Arguments) => Result {
  const results = new Map<string, Result>();
  return (...parts) => {
    const key = JSON.stringify(parts);
    if (!results.has(key)) results.set(key, make(...parts));
    return results.get(key)!;
  };
}
