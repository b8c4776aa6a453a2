export function UpdatesSection() {
  return null;
}
