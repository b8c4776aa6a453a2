import { useState } from 'react';
import { messageOf } from '../../../../shared/errors.ts';

/** For a text field that is saved when the typing is over, and keeps a refused text with its error. */
export function useTypedSetting(stored: string, save: (text: string) => Promise<unknown>) {
  const [typed, setTyped] = useState<string>();
  const [error, setError] = useState<string>();
  function commit(text: string): void {
    setTyped(text);
    save(text.trim()).then(
      () => {
        setTyped((latest) => (latest === text ? undefined : latest));
        setError(undefined);
      },
      (failure: unknown) => setError(messageOf(failure)),
    );
  }
  const onCommit = (): void => {
    if (typed !== undefined) commit(typed);
  };
  return { field: { value: typed ?? stored, error, onChange: setTyped, onCommit }, commit };
}
