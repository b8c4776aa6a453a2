export function NetworkSection() {
  return null;
}
