import { workspaceRoot } from '../../app/open';
import { templateFinder } from '../../app/rigs/templates';
import { listWidgets, widgetSchema } from '../../app/widget-schemas';
import { countOf } from '../../core/text/words';
import { lintWidgets } from '../../core/widgets/lint';
import { EXIT, JSON_OPTION, printJson, printText, type Command, type ExitCode } from '../command';
import { readDocument } from '../input';

export const lint: Command = {
  name: 'lint',
  usage: '<file or ->',
  arity: [1, 1],
  summary: 'Check the widget blocks of a Markdown file, or a .rig.yaml file.',
  details: 'It exits with 1 if there is a problem.',
  options: { json: JSON_OPTION },

  run({ store, args: [name = ''], flag }): ExitCode {
    const findTemplate = templateFinder(store.home, workspaceRoot(store, process.cwd()));
    const { widgets, problems } = lintWidgets(readDocument(name), { path: name, findTemplate });
    const rows = problems.map(
      ({ line, widget, message }) => `${name}:${line}: ${widget}: ${message}`,
    );
    const total = `${countOf(widgets, 'widget')}, ${problems.length > 0 ? countOf(problems.length, 'problem') : 'no problems'}.`;
    if (flag('json')) printJson({ file: name, ok: problems.length === 0, widgets, problems });
    else printText([...rows, total].join('\n'));
    return problems.length > 0 ? EXIT.failed : EXIT.done;
  },
};

export const schema: Command = {
  name: 'schema',
  usage: '[widget]',
  arity: [0, 1],
  summary: "List the widgets, or print one's JSON Schema with an example.",
  details:
    'For `rig` it lists the templates too. For a template, `x-block` is a block to start from.',
  options: { json: JSON_OPTION },

  run({ store, args: [name], flag }): ExitCode {
    if (name === undefined) {
      const listed = listWidgets();
      const width = Math.max(...listed.map((widget) => widget.name.length));
      if (flag('json')) printJson(listed);
      else
        printText(listed.map((widget) => `${widget.name.padEnd(width)}  ${widget.use}`).join('\n'));
      return EXIT.done;
    }
    printJson(widgetSchema(store, process.cwd(), name));
    return EXIT.done;
  },
};
