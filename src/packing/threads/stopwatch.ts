/** Each call gives the seconds since the one before. */
export function stopwatch(): () => number {
  let last = performance.now();
  return () => {
    const elapsed = performance.now() - last;
    last += elapsed;
    return Math.round(elapsed * 10) / 10_000;
  };
}
