// Answers the corpus scorer: a line of JSON with two texts and spans in, a line of spans out.
import fs from 'node:fs';
import { SpanMapper } from '../../src/core/anchors/span-mapper';

for (const line of fs.readFileSync(0, 'utf8').split('\n').filter(Boolean)) {
  const { before, after, ranges } = JSON.parse(line);
  const mapper = new SpanMapper(before, after);
  console.log(JSON.stringify(ranges.map((range) => mapper.map(range))));
}
