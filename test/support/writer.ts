// Comments on a review until it has written `count` comments or is killed, and prints each once it is stored.
import fs from 'node:fs';
import { Store } from '../../src/store/store';
import { Reviewer } from './review';

const [id, name, count] = process.argv.slice(2);
const reviewer = new Reviewer(new Store(), id);
fs.writeSync(1, 'ready\n');
for (let number = 0; number < Number(count); number++) {
  reviewer.say(`${name}.${number}`, { on: 'rate limit' });
  fs.writeSync(1, `${name}.${number}\n`);
}
