import { buildVsix } from './vsix';

console.log(await buildVsix());
