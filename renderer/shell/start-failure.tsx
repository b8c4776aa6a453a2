import { CircleAlert } from 'lucide-react';
import { Button } from '../components/button.tsx';
import { EmptyState } from '../components/empty-state.tsx';
import { t } from '../text/translate.ts';

export function StartFailure({ message }: { message: string }) {
  return (
    <EmptyState icon={CircleAlert} title={t('shell.startFailed')}>
      <p className="selectable">{message}</p>
      <Button onPress={() => location.reload()}>{t('shell.reload')}</Button>
    </EmptyState>
  );
}
