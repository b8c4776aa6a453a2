/** Edits that turn one word into the other. Swapping two neighbouring letters is one edit. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  const at = (row: number, column: number): number => rows[row]?.[column] ?? Infinity;
  for (let row = 1; row <= from.length; row++) {
    const cells = [row];
    rows.push(cells);
    for (let column = 1; column <= to.length; column++) {
      const isSwap = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      cells.push(
        Math.min(
          at(row - 1, column) + 1,
          at(row, column - 1) + 1,
          at(row - 1, column - 1) + Number(from[row - 1] !== to[column - 1]),
          isSwap ? at(row - 2, column - 2) + 1 : Infinity,
        ),
      );
    }
  }
  return at(from.length, to.length);
}

/** The name that was most likely meant: one that is a typo away, or else one that it abbreviates. */
export function closest(typed: string, names: string[]): string | undefined {
  const word = typed.toLowerCase().slice(0, 100);
  const maxEdits = word.length < 3 ? 0 : word.length < 6 ? 1 : 2;
  const [nearest] = names
    .map((name) => ({ name, edits: editDistance(word, name.toLowerCase()) }))
    .filter(({ edits }) => edits <= maxEdits)
    .sort((a, b) => a.edits - b.edits);
  if (nearest || word.length < 3) return nearest?.name;
  return names.find((name) => name.toLowerCase().startsWith(word));
}
