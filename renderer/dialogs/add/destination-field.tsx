import { useCallback } from 'react';
import { call } from '../../bridge/call.ts';
import { lastValue, useLatestAnswer } from '../../bridge/use-latest-answer.ts';
import { FolderField } from '../../components/folder-field.tsx';
import type { TextFieldProps } from '../../components/text-field.tsx';
import { format } from '../../text/format.ts';
import { t } from '../../text/translate.ts';

const DELAY_MS = 150;

/** A folder to add to, with the room that it has. */
export function DestinationField(
  props: TextFieldProps & { isMissing: boolean; neededBytes?: number },
) {
  const { isMissing, neededBytes = 0, ...field } = props;
  const dir = field.value.trim();
  const ask = useCallback(() => call('files.freeSpace', { dir }), [dir]);
  const free = lastValue(useLatestAnswer(ask, DELAY_MS)) ?? null;
  const sizes = free !== null && { free: format.bytes(free), needed: format.bytes(neededBytes) };
  const lack = sizes && neededBytes > free ? t('add.tooLittleSpace', sizes) : undefined;
  return (
    <FolderField
      {...field}
      // A space keeps the line, so that nothing moves when the answer comes.
      hint={sizes ? t('add.freeSpace', sizes) : '\u00a0'}
      error={isMissing ? t('add.folderMissing') : lack}
    />
  );
}
