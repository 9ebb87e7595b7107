export const TASK = 'Keep session tokens in a cookie';

export const PROJECT = {
  'src/session.ts':
    "import { jar } from './jar';\nexport function saveToken(token) {\n  localStorage.token = token;\n}\n",
  'src/jar.ts': 'export const jar = new Map();\n',
  'src/billing.ts': 'export function charge() {}\n',
};

/** A plan in the form that is asked for. */
export const planThat = (says, more = '') => `# Tokens in a cookie

## Context

Scripts can read the token.

## Files

### Modify \`src/session.ts\`

${says}
${more}
## Verification

- [ ] Sign in, and find no token in the storage.
`;

export const DISAGREEMENT = `
## Where the drafts disagreed

:::question
How long does the cookie last?

- [ ] A session
- [ ] A week
:::
`;
