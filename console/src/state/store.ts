import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that lives outside any component, and tells those that watch it when it changes. */
export class Store<Value> {
  private readonly watchers = new Set<(value: Value) => void>();

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.current = value;
    for (const watcher of this.watchers) watcher(value);
  }

  /** Adds a watcher, and gives the function that removes it. */
  watch(watcher: (value: Value) => void): () => void {
    this.watchers.add(watcher);
    return () => void this.watchers.delete(watcher);
  }
}

/** A store's value. The component renders again when it changes. */
export function useStore<Value>(store: Store<Value>): Value {
  const [, setSeen] = useState(store.value);
  useLayoutEffect(() => store.watch(setSeen), [store]);
  return store.value;
}
