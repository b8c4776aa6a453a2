import { useEffect, useState, type ComponentType } from 'react';
import { showError } from '../state/toasts.ts';

/**
 * Keeps a component's code out of the first paint. Unlike React's `lazy`, which holds its content
 * back for 300 ms, it shows as soon as it has loaded.
 */
export function loadedOnFirstUse<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  let cached: { Component: ComponentType<Props> } | undefined;
  return function Loaded(props) {
    const [loaded, setLoaded] = useState(cached);
    useEffect(() => {
      if (!loaded) load().then((Component) => setLoaded((cached ??= { Component })), showError);
    }, [loaded]);
    return loaded && <loaded.Component {...props} />;
  };
}
