import { VERIFICATION } from '../plan-check/sections';

const MOST_WORDS = 5;
/** "Step 3: add tests" is work to do, and not a way to check it. */
const WORK = /^[\W\d]*(?:(?:step|task|phase) \d+\W*)?(?:add|write|update|fix|create|implement)\b/i;

export function isVerificationHeading(heading: string): boolean {
  const words = heading.trim().split(/\s+/).length;
  return words <= MOST_WORDS && VERIFICATION.names.test(heading) && !WORK.test(heading);
}

/** Whether a checklist can be made from a plan, told without parsing it. */
export function mayHaveChecks(text: string): boolean {
  const prose = text.replace(/^[ \t]*(`{3,}|~{3,})[^]*?(?:^[ \t]*\1|$(?![^]))/gm, 'code');
  if (/^[ \t>]*(?:[-*+]|\d+[.)])[ \t]+\[[ xX]\][ \t]+\S/m.test(prose)) return true;
  return [...prose.matchAll(/^#{2,6}[ \t](.+)\n(?=\s*\S)/gm)].some(([, heading = '']) =>
    isVerificationHeading(heading),
  );
}
