import fs from 'node:fs';
import { generatedPages } from './docs/pages';

for (const [file, text] of await generatedPages()) fs.writeFileSync(file, text);
