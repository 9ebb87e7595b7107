import { until } from './until';

/** Presses a button that a tree's row shows under the mouse. A redraw can move the row from under it. */
export async function pressInRow(row, name) {
  const button = row.getByRole('button', { name });
  await until(`"${name}" in its row`, async () => {
    await row.hover();
    return button.click({ trial: true, timeout: 1000 }).then(
      () => true,
      () => false,
    );
  });
  await button.click();
}
