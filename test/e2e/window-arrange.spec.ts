import { button, choose, expect, names, row, test } from './window-fixture.ts';

test('searches and sorts, and never acts on what a search hides', async ({ ui }) => {
  const { window } = ui;
  await ui.add(['part10.zip', 'Résumé.pdf', 'part2.zip'], { paused: true });
  await expect(names(window)).toHaveCount(3);
  await button(window, 'Sort').click();
  await choose(window, 'Name');
  await expect(names(window)).toHaveText(['part2.zip', 'part10.zip', 'Résumé.pdf']);
  await window.reload();
  await expect(names(window)).toHaveText(['part2.zip', 'part10.zip', 'Résumé.pdf']);

  await window.keyboard.press('ControlOrMeta+F');
  await window.keyboard.type('resume');
  await expect(names(window)).toHaveText(['Résumé.pdf']);
  await window.getByRole('searchbox').fill('<b>none');
  await expect(window.getByText('contains “<b>none”')).toBeVisible();
  await window.getByRole('searchbox').fill('zip');
  await expect(names(window)).toHaveCount(2);
  await window.getByRole('grid').press('ControlOrMeta+A');
  await expect(window.getByText('2 selected')).toBeVisible();
  await window.keyboard.press('Delete');
  await expect(window.getByText('Removed 2 tasks')).toBeVisible();
  await window.getByRole('searchbox').press('Escape');
  await expect(names(window)).toHaveText(['Résumé.pdf']);
  await window.getByRole('grid').press('ControlOrMeta+Z');
  await expect(names(window)).toHaveCount(3);
});

test('reorders rows, selections and groups by dragging', async ({ ui }) => {
  const { window } = ui;
  await ui.add(['a.bin', 'b.bin', 'c.bin'], { paused: true });
  const drag = (name: string, onto: string, y: number) =>
    row(window, name).dragTo(row(window, onto), { targetPosition: { x: 200, y } });
  await drag('c.bin', 'a.bin', 8);
  await expect(names(window)).toHaveText(['c.bin', 'a.bin', 'b.bin']);
  await row(window, 'c.bin').click();
  await row(window, 'a.bin').click({ modifiers: ['Shift'] });
  await expect(window.getByText('2 selected')).toBeVisible();
  await drag('a.bin', 'b.bin', 46);
  await expect(names(window)).toHaveText(['b.bin', 'c.bin', 'a.bin']);

  await ui.add(['x.bin', 'y.bin'], { paused: true, group: { name: 'Batch' } });
  await drag('Batch', 'c.bin', 8);
  await expect(names(window)).toHaveText(['b.bin', 'x.bin', 'y.bin', 'c.bin', 'a.bin']);
  const stored = await ui.tasks();
  expect(stored.map(({ name }) => name)).toEqual(['b.bin', 'x.bin', 'y.bin', 'c.bin', 'a.bin']);
});

test('a group folds, moves and resumes as one', async ({ ui }) => {
  const { window } = ui;
  await Promise.all(['x.bin', 'y.bin'].map(ui.serve));
  await ui.add(['x.bin', 'y.bin'], { paused: true, group: { name: 'Batch' } });
  await ui.add(['a.bin'], { paused: true });
  await expect(names(window)).toHaveCount(3);
  await window.getByRole('grid').press('Home');
  await window.keyboard.press('Alt+ArrowDown');
  await expect(names(window)).toHaveText(['a.bin', 'x.bin', 'y.bin']);
  await window.keyboard.press('ArrowLeft');
  await expect(names(window)).toHaveText(['a.bin']);

  await button(row(window, 'Batch'), 'Resume group').click();
  await expect(row(window, 'Batch')).toContainText('2 of 2 done · 2.0 MiB');
  await expect(row(window, 'a.bin')).toContainText('Paused');
  await button(row(window, 'Batch'), 'Expand group').click();
  await expect(names(window)).toHaveCount(3);
});
