import { useEffect, useState } from 'react';

/** The time, each second. Its timer runs only while the window can be seen. */
export function useNow(): number {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    let timer: ReturnType<typeof setInterval> | undefined;
    const tick = () => setNow(Date.now());
    function follow(event?: Event) {
      clearInterval(timer);
      if (document.hidden) return;
      timer = setInterval(tick, 1000);
      if (event) tick();
    }
    follow();
    document.addEventListener('visibilitychange', follow);
    return () => {
      clearInterval(timer);
      document.removeEventListener('visibilitychange', follow);
    };
  }, []);
  return now;
}
