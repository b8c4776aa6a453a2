import { create } from 'zustand';
import { createJSONStorage, persist } from 'zustand/middleware';

export interface Route {
  screen: string;
  /** A place inside the screen; its meaning is the screen's own. */
  view: string;
}

export const HOME: Route = { screen: 'tasks', view: 'all' };

/** Survives a reload, but not a restart. */
export const useRoute = create<Route>()(
  persist(() => HOME, { name: 'route', storage: createJSONStorage(() => sessionStorage) }),
);

export function navigate(route: Route): void {
  useRoute.setState(route);
}
