/** Resolves on the first of these signals. A later one ends the process at once, as it usually would. */
export function stopSignal(...signals: NodeJS.Signals[]): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      // Under npm, one Ctrl+C arrives twice: from the terminal, and passed on by npm.
      setTimeout(() => signals.forEach((signal) => process.off(signal, stop)), 500).unref();
      resolve();
    };
    for (const signal of signals) process.on(signal, stop);
  });
}
