export function WhenDoneCountdown() {
  return null;
}
