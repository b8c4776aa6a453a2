import { buffer } from 'node:stream/consumers';
import { startScripted, type Script } from '../scripted-server.ts';

export const FILES = '/remote.php/dav/files/ann';
export const UPLOADS = '/remote.php/dav/uploads/ann';

interface Node {
  /** What shares are tied to. */
  id: number;
  /** A folder has none. */
  content?: Buffer;
}

/**
 * WebDAV in memory, with Nextcloud's chunked upload as its manual and source describe it.
 * `quirk` returns a true value once it has answered.
 */
export async function startScriptedNextcloud({
  pageSize = Infinity,
  quirk = (() => false) as Script,
} = {}) {
  let ids = 0;
  const nodes = new Map<string, Node>([FILES, UPLOADS].map((path) => [path, { id: ids++ }]));
  const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));
  const childrenOf = (folder: string): string[] =>
    [...nodes.keys()].filter((path) => parentOf(path) === folder).sort();
  const treeOf = (top: string) => [...nodes].filter(([path]) => `${path}/`.startsWith(`${top}/`));
  const pathOf = (url: URL): string =>
    decodeURIComponent(url.pathname).replace(/\/$/, '').replace('/remote.php/webdav', FILES);
  const write = (path: string, content: Buffer) =>
    nodes.set(path, { id: nodes.get(path)?.id ?? ids++, content });
  const remove = (top: string) => treeOf(top).forEach(([path]) => nodes.delete(path));

  function describe(path: string): string {
    const { id, content } = nodes.get(path) as Node;
    const facts = content
      ? `<resourcetype/><getcontentlength>${content.length}</getcontentlength><getetag>${id}-${content.length}</getetag>`
      : '<resourcetype><collection/></resourcetype>';
    return `<response><href>${encodeURI(path)}</href><propstat><prop>${facts}</prop><status>HTTP/1.1 200 OK</status></propstat></response>`;
  }

  function join(folder: string, to: string, total: number): number {
    const chunks = childrenOf(folder).map((path) => nodes.get(path)?.content ?? Buffer.alloc(0));
    const whole = Buffer.concat(chunks);
    if (whole.length !== total || chunks.slice(0, -1).some(({ length }) => length < 5 << 20))
      return 400;
    write(to, whole);
    remove(folder);
    return 201;
  }

  function relocate(from: string, to: string, isMove: boolean): number {
    // An ordinary MOVE deletes the file that it replaces, and its id with it.
    remove(to);
    for (const [path, node] of treeOf(from))
      nodes.set(to + path.slice(from.length), isMove ? node : { ...node, id: ids++ });
    if (isMove) remove(from);
    return 201;
  }

  const server = await startScripted(async (request, response) => {
    if (quirk(request, response)) return;
    const { method, headers } = request;
    const url = new URL(request.url ?? '', server.url);
    const [path, body] = [pathOf(url), await buffer(request).catch(() => undefined)];
    if (!body) return;
    const to = headers.destination && pathOf(new URL(String(headers.destination), url));
    const end = (status: number) => response.writeHead(status).end();
    if (method === 'PUT' || method === 'MKCOL') {
      if (path.startsWith(UPLOADS) && !to?.startsWith(FILES)) return end(400);
      if (!nodes.has(parentOf(path))) return end(409);
      if (method === 'PUT') return (write(path, body), end(201));
      return end(nodes.has(path) ? 405 : (nodes.set(path, { id: ids++ }), 201));
    }
    if (to && path.endsWith('/.file'))
      return end(join(parentOf(path), to, Number(headers['oc-total-length'])));
    if (!nodes.has(path)) return end(404);
    if (to)
      return end(
        nodes.has(to) && headers.overwrite === 'F' ? 412 : relocate(path, to, method === 'MOVE'),
      );
    if (method === 'GET') return response.end(nodes.get(path)?.content);
    if (method === 'DELETE') return (remove(path), end(204));
    const children = headers.depth === '1' ? childrenOf(path) : [];
    const from = Number(url.searchParams.get('from'));
    if (children.length > from + pageSize)
      response.setHeader('link', `<${url.pathname}?from=${from + pageSize}>; rel="next"`);
    const listed = [path, ...children.slice(from, from + pageSize)];
    return response
      .writeHead(207)
      .end(`<multistatus xmlns="DAV:">${listed.map(describe).join('')}</multistatus>`);
  });
  return { ...server, nodes, childrenOf, address: `dav://ann:secret@${server.host}${FILES}` };
}
