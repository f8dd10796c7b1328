import { type Dispatch, type RefCallback, type SetStateAction, useCallback, useEffect, useState } from 'react';
import { useSearchParams } from 'react-router';
import { remembered } from './storage.ts';

/** State that survives a reload. Fields that were added since it was stored get their defaults. */
export function useRemembered<Value extends object>(
  key: string,
  defaults: Value,
): [Value, Dispatch<SetStateAction<Value>>] {
  const [value, setValue] = useState<Value>(() => ({ ...defaults, ...(remembered.get(key) as Partial<Value>) }));
  useEffect(() => remembered.set(key, value), [key, value]);
  return [value, setValue];
}

/** State in the address, so that links, reloads and Back keep it. */
export function useQueryParameter(name: string): [string, (value: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  const set = (value: string): void => {
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setParameters(next, { replace: true, preventScrollReset: true });
  };
  return [parameters.get(name) ?? '', set];
}

export function useWidth(): [RefCallback<Element>, number] {
  const [width, setWidth] = useState(0);
  const measure = useCallback((element: Element) => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry?.contentRect.width ?? 0)));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [measure, width];
}
