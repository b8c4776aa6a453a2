import type { locationMethods } from '../../../shared/api/locations.ts';
import type { Handlers } from '../../../shared/api/method.ts';
import type { Queue } from '../queue/queue.ts';
import type { Services } from '../core/services.ts';

const saved = () => import('../backends/saved/saved-locations.ts');
const exploring = () => import('../backends/saved/browse.ts');

export function locationHandlers(
  services: Services,
  _queue: Queue,
): Handlers<typeof locationMethods> {
  const signIns = async () =>
    services.shared((await import('../backends/saved/sign-ins.ts')).createSignIns);
  return {
    'locations.list': async () => (await saved()).listLocations(services),
    'locations.save': async (draft) => (await saved()).saveLocation(draft, services),
    'locations.remove': async ({ name }) => {
      await (await signIns()).cancel(name);
      await (await saved()).removeLocation(name, services);
    },
    'locations.test': async (what) => (await exploring()).testLocation(what, services),
    'locations.browse': async ({ address }) => (await exploring()).browse(address, services),
    'locations.trustHost': async ({ address, fingerprint }) =>
      (await exploring()).trustHost(address, fingerprint, services),
    'locations.startSignIn': async ({ name, openBrowser }) => ({
      url: await (await signIns()).start(name, openBrowser),
    }),
    'locations.finishSignIn': async ({ name }) => (await signIns()).finish(name),
    'locations.cancelSignIn': async ({ name }) => (await signIns()).cancel(name),
  };
}
