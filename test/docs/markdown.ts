import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

/** A page without its fenced code blocks, whose lines may look like headings or links. */
export function readProse(page: string): string {
  return readFileSync(join(ROOT, page), 'utf8').replace(/^```[^]*?^```/gm, '');
}

/** The cells of every row in the tables whose first column has this heading. */
export function tableRows(prose: string, heading: string): string[][] {
  return prose.split('\n\n').flatMap((block) => {
    const [header, , ...rows] = block
      .trim()
      .split('\n')
      .map((line) =>
        line
          .split(/(?<!\\)\|/)
          .slice(1, -1)
          .map((cell) => cell.trim()),
      );
    return header?.[0] === heading ? rows : [];
  });
}

export function linkTargets(prose: string): string[] {
  const withoutCode = prose.replace(/`[^`]*`/g, '');
  return [...withoutCode.matchAll(/\]\(([^)\s]+)/g)].map(([, target = '']) => target);
}

/** The anchors that GitHub gives the headings. It numbers the repeats. */
export function anchors(prose: string): string[] {
  const slugs = [...prose.matchAll(/^#+ (.+)/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const repeats = slugs.slice(0, index).filter((earlier) => earlier === slug).length;
    return repeats === 0 ? slug : `${slug}-${repeats}`;
  });
}
