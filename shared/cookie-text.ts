export const MAX_COOKIE_FILE_BYTES = 8 << 20;

/** A redirect in Windows PowerShell writes UTF-16. */
export function decodeCookieFile(bytes: Uint8Array): string {
  const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
  return new TextDecoder(isUtf16 ? 'utf-16le' : 'utf-8').decode(bytes);
}
