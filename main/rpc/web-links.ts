/**
 * The only links that other programs may hand to Sluice. Any other scheme could name a local file,
 * or a saved location with the user's keys.
 */
export function isWebLink(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}
