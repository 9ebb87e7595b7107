import { describe, expect, it } from 'vitest';
import { compareCode } from '../../src/core/thread-states/code';
import { compareProse } from '../../src/core/thread-states/prose';

const located = (text) => ({
  text: text.replace(/[«»]/g, ''),
  start: text.indexOf('«'),
  end: text.indexOf('»') - 1,
});

describe('what became of a passage of prose', () => {
  it.each([
    ['untouched', 'comment', 'a «one two» b', 'a «one\n  two» b'],
    ['untouched', 'comment', '«2. Add tests»\n3. Ship', '«7. Add tests»\n\nOther'],
    ['untouched', 'comment', '«- [ ] Add tests»\n- [ ] Ship', '«- [x] Add tests»\n- [x] Ship'],
    ['untouched', 'comment', 'Go. «Use a cookie.» Then stop.', 'Go. «Use a cookie.»'],
    ['untouched', 'comment', '- «Parse it»\n- Ship on Monday', '- «Parse it»\n- Ship on Friday'],
    ['untouched', 'comment', '- «Parse it»\n- Ship', '- «Parse it»\n- Ask the team. Then wait.'],
    ['untouched', 'comment', '«One.»\n\nTwo.\n\nThree.', '«One.»\n\nThree.'],
    ['untouched', 'comment', '«One.»\n\nTwo.\n\nThree.', '«One.»\n\nTwo.\n\nNew.\n\nThree.'],
    ['untouched', 'comment', 'A.\n\n«B.»\n\nC.\n\nD.\n\nE.', 'A.\n\n«B.»\n\nD.\n\nE.\n\nC.'],
    ['untouched', 'comment', 'A.\n\n«B.»\n\nC.\n\nD.\n\nE.', 'A.\n\nE.\n\n«B.»\n\nC.\n\nD.'],
    ['untouched', 'comment', '«The end.»', '«The end.»\n\n## Risks\n\nNone.'],
    ['untouched', 'comment', '| a | «b» |\n| c | d |', '| a | «b» |\n| x | y |'],
    ['untouched', 'comment', '## «Risks»\nNone.\n## Next', '## «Risks»\nNone.\n## Then'],
    ['untouched', 'delete', 'Go. «Use a cookie.»', 'Go. «Use a cookie.» It is safe.'],
    ['changed', 'comment', 'Use «OAuth» for this', 'Use «OAuth» 2.1 for this'],
    ['changed', 'comment', 'We «cache it»', 'We never «cache it»'],
    ['changed', 'comment', 'Keep the «tokens» in here', 'Hold the «tokens» in there'],
    ['changed', 'concern', '«Use a cookie.» Stop.', '«Use a cookie.» It is HttpOnly. Stop.'],
    [
      'changed',
      'concern',
      '«Use a cookie.»\n\nStop.',
      '«Use a cookie.»\n\nIt is HttpOnly.\n\nStop.',
    ],
    ['changed', 'concern', '«用缓存。»然后停止。', '«用缓存。»一小时后过期。然后停止。'],
    ['changed', 'insert', '- «Parse»\n- Ship', '- «Parse»\n- Test\n- Ship'],
    ['changed', 'comment', '## «Risks»\nNone.\n## Next', '## «Risks»\nData loss.\n## Next'],
    ['moved', 'comment', '1. «Ship»\n2. Test\n3. Rest', '1. Test\n2. «Ship»\n3. Rest'],
    ['moved', 'comment', '1. Ship\n2. «Test»\n3. Rest', '1. «Test»\n2. Ship\n3. Rest'],
    ['moved', 'comment', 'A. «B.»\n\nC. D.\n\nE.', 'A.\n\nC. D.\n\nE. «B.»'],
    ['moved', 'comment', '## «A»\na. b. c.\n## B\nd.\n## C', '## B\nd.\n## «A»\na. b. c.\n## C'],
  ])('is %s for a %s on %j in %j', (state, kind, before, after) => {
    expect(compareProse({ kind }, located(before), located(after)).state).toBe(state);
  });

  it('is changed by a replacement that only adds to it, and by no other new text', () => {
    const request = { kind: 'replace', text: '- Parse\n- Test' };
    const stateIn = (after) => compareProse(request, located('«- Parse»\n- Ship'), located(after));
    expect(stateIn('«- Parse»\n- Test\n- Ship').state).toBe('changed');
    expect(stateIn('«- Parse»\n- Lint\n- Ship').state).toBe('untouched');
    expect(stateIn('«- Parse»\n- Ship\n\n- Parse\n- Test').state).toBe('untouched');
  });

  it("does not credit a thread with the change that answers its neighbour's", () => {
    const [old, now] = [
      located('«Drop the limit.» Cache it.'),
      located('«Drop the limit.» Never cache it.'),
    ];
    const others = () => [{ start: 16, end: 31 }];
    expect(compareProse({ kind: 'comment' }, old, now, { others }).state).toBe('untouched');
    expect(compareProse({ kind: 'comment' }, old, now).state).toBe('changed');
  });

  it.each([
    [
      'a\nKeep it in «memory» now\nb',
      'Keep it in «Redis» now',
      'Keep it in memory now',
      'Keep it in Redis now',
    ],
    [
      '«Use it.»\n\nStop.',
      '«Use it.»\n\nIt is safe.\n\nStop.',
      'Use it.',
      'Use it.\n\nIt is safe.',
    ],
  ])('shows the passage with what changed it: %j', (old, now, before, after) => {
    expect(compareProse({ kind: 'comment' }, located(old), located(now))).toEqual({
      state: 'changed',
      before,
      after,
    });
  });
});

describe('what became of lines of code', () => {
  it.each([
    ['untouched', { kind: 'comment' }, '«save(user)»\nnext()', '«save(user)»\nother()'],
    ['untouched', { kind: 'comment' }, 'a()\n«b()»\nc()', 'z()\na()\n«b()»\nc()'],
    ['changed', { kind: 'comment' }, 'a()\n«b()»', 'a()\n  «b()»'],
    ['changed', { kind: 'concern' }, 'a()\n«b(x)»', 'a()\nif (!x) return;\n«b(x)»'],
    ['changed', { kind: 'replace', text: 'b()\nlog()' }, '«b()»\nc()', '«b()»\nlog()\nc()'],
    ['untouched', { kind: 'replace', text: 'b()\nlog()' }, '«b()»\nc()', '«b()»\nd()\nc()'],
    ['moved', { kind: 'comment' }, '«a()»\nb()\nc()', 'b()\nc()\n«a()»'],
  ])('is %s for %j on %j in %j', (state, request, before, after) => {
    expect(compareCode(request, located(before), located(after)).state).toBe(state);
  });
});
