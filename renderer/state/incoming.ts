import { useEffect } from 'react';

/** What was pasted or dropped on the window. */
export type Incoming = { text: string } | { paths: string[] };

let receiver: ((incoming: Incoming) => void) | undefined;

/** Lets an open dialog take what is pasted or dropped outside its text boxes. */
export function useIncoming(receive: (incoming: Incoming) => void): void {
  useEffect(() => {
    receiver = receive;
    return () => {
      receiver = undefined;
    };
  }, [receive]);
}

export function incomingReceiver(): typeof receiver {
  return receiver;
}
