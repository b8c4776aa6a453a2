import { FormDialog } from '../components/form-dialog.tsx';
import { openDialog } from '../state/dialogs.ts';
import { t } from '../text/translate.ts';

/** Asks before something that cannot be undone. */
export function confirmLoss(question: {
  title: string;
  message: string;
  button: string;
}): Promise<boolean> {
  return new Promise((resolve) => {
    openDialog((close) => {
      const answer = (confirmed: boolean) => () => {
        close();
        resolve(confirmed);
      };
      return (
        <FormDialog
          size="small"
          isDestructive
          title={question.title}
          submitLabel={question.button}
          closeLabel={t('controls.goBack')}
          onSubmit={answer(true)}
          onClose={answer(false)}
        >
          <p className="muted selectable">{question.message}</p>
        </FormDialog>
      );
    });
  });
}
