import { formatLines } from '../../core/text/lines';
import { detectWidgets } from '../../core/widgets/detect';
import { EXIT, JSON_OPTION, printJson, printText, type Command, type ExitCode } from '../command';
import { readDocument } from '../input';

export const detect: Command = {
  name: 'detect',
  usage: '<file or ->',
  arity: [1, 1],
  summary: 'Suggest widgets for the lists, tables and sections of plain Markdown.',
  details:
    'Each suggestion comes with a block to put in place of its lines. The file is not changed.',
  options: { json: JSON_OPTION },

  run({ args: [name = ''], flag }): ExitCode {
    const suggestions = detectWidgets(readDocument(name));
    const texts = suggestions.map(
      (each) => `${name}:${formatLines(each)}: ${each.widget}: ${each.reason}.\n${each.block}`,
    );
    if (flag('json')) printJson({ file: name, suggestions });
    else printText(texts.join('\n\n') || 'Nothing here would gain from a widget.');
    return EXIT.done;
  },
};
