// Time limits that count only the time in which the page runs. A frozen tab or a sleeping laptop uses none of it.

/**
 * Call `expire` after that many seconds of running.
 * @param {number} seconds
 * @param {() => void} expire
 * @returns {() => void} calls it off
 */
export function watchdog(seconds, expire) {
  const timer = setInterval(() => {
    if (--seconds > 0) return;
    clearInterval(timer);
    expire();
  }, 1000);
  return () => clearInterval(timer);
}
