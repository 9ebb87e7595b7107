// Text is put straight into the box, and never sent as keys: an editor that takes the focus at that
// moment would get them, and be left with unsaved changes.

const INPUT = '.quick-input-box input';

export function typeInQuickInput(page, text) {
  return page.locator(`${INPUT}:visible`).evaluate((input, value) => {
    input.value = value;
    input.dispatchEvent(new Event('input', { bubbles: true }));
  }, text);
}

/** Types `text` and clicks the row `label`. False if the list does not open, closes or lacks that row. */
export function chooseInQuickInput(page, text, label) {
  return page.evaluate(
    async ([selector, value, wanted]) => {
      let typed = false;
      for (const deadline = Date.now() + 3000; Date.now() < deadline;) {
        const input = document.querySelector(selector);
        const isOpen = input !== null && input === document.activeElement;
        if (typed && !isOpen) return false;
        if (isOpen && !typed) {
          input.value = value;
          typed = input.dispatchEvent(new Event('input', { bubbles: true }));
        }
        const row = [...document.querySelectorAll('.quick-input-list .label-name')].find(
          (each) => each.textContent === wanted && each.checkVisibility(),
        );
        if (typed && row) return (row.click(), true);
        await new Promise((resolve) => setTimeout(resolve, 20));
      }
      return false;
    },
    [INPUT, text, label],
  );
}
