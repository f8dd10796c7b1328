import { useEffect, useEffectEvent, useState } from 'react';

/**
 * Audio for drawing, loaded again whenever `key` changes. The last that arrived stays meanwhile. A failure only leaves
 * the drawing as it was: playing the same audio reports it.
 */
export function useSound<Sound>(key: string, load: () => Promise<Sound> | undefined): Sound | undefined {
  const [sound, setSound] = useState<Sound>();
  const start = useEffectEvent(load);
  useEffect(() => {
    let isWanted = true;
    start()?.then(
      (loaded) => isWanted && setSound(loaded),
      () => undefined,
    );
    return () => void (isWanted = false);
  }, [key]);
  return sound;
}
