import fc from 'fast-check';

export interface Generated {
  /** The file that the server means. */
  content: Buffer;
  /** What it sends, as Latin-1. */
  wire: string;
  /** Nothing but the end of the connection marks the end of the body. */
  isUndelimited: boolean;
}

const oneOf = fc.constantFrom;

/** Bodies are rich in what framing is made of. */
const part = fc
  .array(fc.oneof(oneOf('\r\n', '\n', '0\r\n\r\n', 'HTTP/1.1 200 OK', '\0\xff'), fc.string()), {
    minLength: 1,
  })
  .map((pieces) => `${pieces.join('')}.`);

const style = fc.record({
  eol: oneOf('\r\n', '\r\n', '\n'),
  interim: oneOf(
    '',
    '',
    'HTTP/1.1 100 Continue\r\n\r\n',
    'HTTP/1.1 103 Hints\r\nLink: <a>\r\n\r\n',
  ),
  status: oneOf(
    ...['HTTP/1.1 200 OK', 'HTTP/1.1 200', 'HTTP/1.1 200 ', 'HTTP/1.0 200 OK', 'HTTP/1.1  200 OK'],
    ...[
      'HTTP/2.0 200 OK',
      'HTTP/2 200',
      'http/1.1 200 ok',
      'HTTP/1.1 200 D\xe9j\xe0',
      'HTTP/1.1 200OK',
    ],
  ),
  others: fc.subarray([
    ...['Empty:', 'Folded: a\r\n\tb', 'no colon', 'X-Content-Length: 1', 'ETag: "a"', 'ETag: "b"'],
    ...['Connection: close', 'Name : value', 'Note: Transfer-Encoding: chunked', 'X: \xff\x80'],
  ]),
  separator: oneOf(': ', ':', ':\t ', ':  '),
  isLowerCase: fc.boolean(),
  framing: oneOf('length', 'length', 'chunked', 'chunked', 'both', 'close'),
  length: oneOf(
    'N',
    'N',
    '00N',
    'N ',
    '+N',
    'N, N',
    'N\r\nContent-Length: N',
    'N;',
    '-1',
    'unknown',
  ),
  coding: oneOf(
    'chunked',
    'chunked',
    'Chunked',
    'chunked, chunked',
    'identity, chunked',
    'chunked ',
  ),
  size: oneOf('N', 'N', '000N', 'N;a=b', 'N ', 'N; a="b"'),
  trailer: oneOf('', '', 'Digest: x\r\n'),
  surplus: oneOf('', '', '\r\n', 'junk'),
});

/** Whole responses, in every spelling that servers are known to use. */
export const responses: fc.Arbitrary<Generated> = fc
  .tuple(fc.array(part, { maxLength: 4 }), style)
  .map(([parts, chosen]) => {
    const { eol, framing, separator } = chosen;
    const content = parts.join('');
    const field = (name: string, value: string): string =>
      (chosen.isLowerCase ? name.toLowerCase() : name) + separator + value;
    const isChunked = framing === 'chunked' || framing === 'both';
    const lines = [chosen.status, ...chosen.others];
    if (framing === 'length')
      lines.push(field('Content-Length', chosen.length.replaceAll('N', String(content.length))));
    if (framing === 'both') lines.push(field('Content-Length', '1'));
    if (isChunked) lines.push(field('Transfer-Encoding', chosen.coding));
    const chunks = parts.map(
      (each) => chosen.size.replace('N', each.length.toString(16)) + eol + each + eol,
    );
    const body = isChunked ? `${chunks.join('')}0${eol}${chosen.trailer}${eol}` : content;
    const isUndelimited = !isChunked && (framing === 'close' || !chosen.length.includes('N'));
    const head = chosen.interim + lines.join(eol) + eol + eol;
    const wire = head + body + (isUndelimited ? '' : chosen.surplus);
    return { content: Buffer.from(content, 'latin1'), wire, isUndelimited };
  });

export function splitAt(wire: string, cuts: number[]): Buffer[] {
  const bounds = [0, ...cuts.map((cut) => cut % (wire.length + 1)).sort((a, b) => a - b)];
  return bounds.map((start, index) => Buffer.from(wire.slice(start, bounds[index + 1]), 'latin1'));
}
