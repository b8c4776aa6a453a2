const MAX_LENGTH = 100_000;
const SCHEMES = ['http:', 'https:', 'ftp:', 'ftps:', 'sftp:'];
const EXTENSION = /\.([a-z][a-z\d]{0,7}|7z|3gp)$/i;
const PAGES = /^(s?html?|xhtml|php\d?|aspx?|jsp|cgi|cfm|do|action|md|git|com|org|net|io)$/i;

function isFileLink(word: string): boolean {
  const link = URL.canParse(word) ? new URL(word) : undefined;
  const extension = link && SCHEMES.includes(link.protocol) && EXTENSION.exec(link.pathname)?.[1];
  return !!extension && !PAGES.test(extension);
}

/** The links to files in copied text that is nothing but links. Prose and pages are not offered. */
export function fileLinksIn(copied: string): string[] {
  if (copied.length > MAX_LENGTH) return [];
  const words = copied.trim().split(/\s+/);
  return words.every((word) => word.includes('://')) ? [...new Set(words.filter(isFileLink))] : [];
}
