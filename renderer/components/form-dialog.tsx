import './dialog.css';
import { useState, type ReactNode } from 'react';
import { Dialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { messageOf } from '../../shared/errors.ts';
import type { DialogProps } from '../state/dialogs.ts';
import { t } from '../text/translate.ts';
import { Banner } from './banner.tsx';
import { Button } from './button.tsx';

interface FormDialogProps extends DialogProps {
  title: string;
  /** Without it, the dialog has only a close button. */
  submitLabel?: string;
  closeLabel?: string;
  size?: 'small' | 'medium' | 'large';
  /** Asks before a loss: the safe button has the focus and the other is red. */
  isDestructive?: boolean;
  /** The form came filled in, so Enter alone submits it. */
  focusesSubmit?: boolean;
  /** Closes the dialog itself when it is done. What it throws is shown in the dialog. */
  onSubmit?: () => Promise<void> | void;
  /** Buttons at the other end of the footer. */
  otherActions?: ReactNode;
  children: ReactNode;
}

export function FormDialog(props: FormDialogProps) {
  const { size = 'medium', isDestructive = false, onClose } = props;
  const [isPending, setPending] = useState(false);
  const [failure, setFailure] = useState<string>();

  async function submit() {
    if (isPending) return;
    setPending(true);
    setFailure(undefined);
    try {
      await props.onSubmit?.();
    } catch (error) {
      setFailure(messageOf(error));
    }
    setPending(false);
  }

  return (
    <ModalOverlay className="dialog-scrim" isOpen onOpenChange={onClose}>
      <Modal className={`dialog dialog-${size}`}>
        <Dialog role={isDestructive ? 'alertdialog' : 'dialog'}>
          <form
            noValidate
            onSubmit={(event) => {
              event.preventDefault();
              void submit();
            }}
            onKeyDownCapture={(event) => {
              // In a text area, Enter alone is a new line.
              const inTextArea = event.target instanceof HTMLTextAreaElement;
              if (inTextArea && event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
                event.currentTarget.requestSubmit();
              }
            }}
          >
            <Heading slot="title">{props.title}</Heading>
            <div className="dialog-body">{props.children}</div>
            {failure && <Banner tone="danger">{failure}</Banner>}
            <footer>
              {props.otherActions && <div className="dialog-other">{props.otherActions}</div>}
              <Button onPress={onClose} autoFocus={isDestructive}>
                {props.closeLabel ?? t('controls.cancel')}
              </Button>
              {props.submitLabel !== undefined && (
                <Button
                  type="submit"
                  variant={isDestructive ? 'danger' : 'primary'}
                  isPending={isPending}
                  autoFocus={props.focusesSubmit}
                >
                  {props.submitLabel}
                </Button>
              )}
            </footer>
          </form>
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
