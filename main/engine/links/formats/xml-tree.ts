import { Parser } from 'htmlparser2';
import { SluiceError } from '../../../../shared/errors.ts';
import { msg } from '../../../../shared/messages/message.ts';
import { MAX_XML_DEPTH, MAX_XML_ELEMENTS, limitExceeded } from '../../../base/text/limits.ts';
import { lineCounter, slicesOf } from '../../../base/text/text-slices.ts';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string | undefined>;
  text: string;
  children: XmlElement[];
  line: number;
}

/** Returns the root. Entities that the document defines are never expanded or fetched. */
export async function readXml(text: string): Promise<XmlElement | undefined> {
  const top: XmlElement = { name: '', attributes: {}, text: '', children: [], line: 1 };
  const open = [top];
  const lineAt = lineCounter(text);
  let elements = 0;
  let openedUpTo = -1;
  const parser: Parser = new Parser(
    {
      onprocessinginstruction(_, instruction) {
        if (/<!ENTITY|^!ENTITY/i.test(instruction))
          throw new SluiceError('unsupported', msg('links.xml-entities'));
      },
      onopentag(tag, attributes) {
        if (open.length > MAX_XML_DEPTH) throw limitExceeded('too-many.xml-levels', MAX_XML_DEPTH);
        if (++elements > MAX_XML_ELEMENTS)
          throw limitExceeded('too-many.xml-elements', MAX_XML_ELEMENTS);
        const name = tag.slice(tag.indexOf(':') + 1);
        const line = lineAt(parser.startIndex);
        const element = { name, attributes, text: '', children: [], line };
        open.at(-1)?.children.push(element);
        open.push(element);
        openedUpTo = parser.endIndex;
      },
      ontext(piece) {
        (open.at(-1) ?? top).text += piece;
      },
      onclosetag(tag, isImplied) {
        const closed = open.pop();
        const closesItself = parser.endIndex === openedUpTo && text[openedUpTo - 1] === '/';
        if (!isImplied || closesItself) return;
        // What was cut off may have held a checksum.
        throw new SluiceError(
          'invalid-input',
          msg('links.xml-unclosed', { tag, line: closed?.line ?? 1 }),
        );
      },
    },
    { xmlMode: true },
  );
  for await (const slice of slicesOf(text)) parser.write(slice);
  parser.end();
  return top.children[0];
}
