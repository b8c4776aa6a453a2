import { SignInPrompts } from '../dialogs/sign-in/prompts.tsx';
import { WhenDoneCountdown } from '../dialogs/when-done/countdown.tsx';
import { BrowserPrompts } from '../dialogs/browser/prompts.tsx';
import { UpdateNotice } from '../screens/updates/notice.tsx';

/** What features show by themselves, above whichever screen is open. */
export function Announcements() {
  return (
    <>
      <SignInPrompts />
      <WhenDoneCountdown />
      <BrowserPrompts />
      <UpdateNotice />
    </>
  );
}
