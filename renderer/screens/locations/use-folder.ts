import { useEffect, useState } from 'react';
import type { BrowsedFolder } from '../../../shared/api/locations.ts';
import { hasCode, messageOf } from '../../../shared/errors.ts';
import { call } from '../../bridge/call.ts';
import { testWithTrust } from './connection-test.tsx';

/** A new object for the same address asks the server again. */
export interface Visit {
  address: string;
}

async function browse({ address }: Visit, lifetime: AbortSignal): Promise<BrowsedFolder> {
  try {
    return await call('locations.browse', { address });
  } catch (error) {
    if (!hasCode(error, 'host-key-unknown') || lifetime.aborted) throw error;
    const result = await testWithTrust({ address });
    if (!result.ok) throw new Error(result.error.message, { cause: error });
    return call('locations.browse', { address });
  }
}

/** Neither is set while the folder loads. */
export function useFolder(visit: Visit | null): { folder?: BrowsedFolder; failure?: string } {
  const [answer, setAnswer] = useState<{
    visit: Visit;
    folder?: BrowsedFolder;
    failure?: string;
  }>();
  useEffect(() => {
    if (!visit) return;
    const lifetime = new AbortController();
    void browse(visit, lifetime.signal)
      .then(
        (folder) => ({ folder }),
        (error: unknown) => ({ failure: messageOf(error) }),
      )
      .then((outcome) => lifetime.signal.aborted || setAnswer({ visit, ...outcome }));
    return () => lifetime.abort();
  }, [visit]);
  return answer?.visit === visit ? answer : {};
}
