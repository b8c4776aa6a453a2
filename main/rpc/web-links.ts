/**
 * The only links that other programs may hand to Sluice. Any other could name a local file, a saved
 * location with the user's keys, or a whole folder whose paths nobody has checked.
 */
export function isWebLink(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}
