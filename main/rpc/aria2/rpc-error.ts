/** A call that is refused. aria2 gives every such failure the code 1. */
export class RpcError extends Error {
  override readonly name = 'RpcError';
}
