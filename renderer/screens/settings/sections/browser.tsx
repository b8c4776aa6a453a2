export function BrowserSection() {
  return null;
}
