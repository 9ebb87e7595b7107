// Measures one group for `bench.ts`, and sends it the rows.
import { GROUPS } from './groups';

const [name, options] = process.argv.slice(2);
process.send(await GROUPS[name](JSON.parse(options)), () => process.exit(0));
