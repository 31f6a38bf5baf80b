function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, i) => i);
  for (const [i, left] of [...a].entries()) {
    const next = [i + 1];
    for (const [j, right] of [...b].entries()) {
      const [replace, remove, insert] = [row[j], row[j + 1], next[j]] as [number, number, number];
      next.push(Math.min(replace + (left === right ? 0 : 1), remove + 1, insert + 1));
    }
    row = next;
  }
  return row.at(-1) as number;
}

/** The known name that takes the fewest edits to reach, whatever the case. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, 100).toLowerCase();
  const scored = [...known].map((each) => ({ each, edits: distance(wanted, each.toLowerCase()) }));
  return scored.sort((a, b) => a.edits - b.edits)[0]?.each;
}
