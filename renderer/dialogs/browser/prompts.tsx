export function BrowserPrompts() {
  return null;
}
