import { workspaceRoot } from '../../app/open';
import { listTemplates, starterOf, templateFinder } from '../../app/rigs/templates';
import { SignoffError } from '../../core/errors';
import { fenced } from '../../core/packet';
import { countOf } from '../../core/text/words';
import { readBody } from '../../core/widgets/body';
import { jsonSchemaOf } from '../../core/widgets/json-schema';
import { lintWidgets } from '../../core/widgets/lint';
import { unknownWidget } from '../../core/widgets/read';
import { widgetNamed, WIDGETS } from '../../core/widgets/registry';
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
      const listed = WIDGETS.map((widget) => ({
        name: widget.name,
        use: widget.use,
        takesInput: 'feedback' in widget,
      }));
      const width = Math.max(...listed.map((widget) => widget.name.length));
      if (flag('json')) printJson(listed);
      else
        printText(listed.map((widget) => `${widget.name.padEnd(width)}  ${widget.use}`).join('\n'));
      return EXIT.done;
    }
    const wanted = name.toLowerCase().replace(/^(signoff|htmd):/, '');
    const templates = listTemplates(store.home, workspaceRoot(store, process.cwd()));
    const template = widgetNamed(wanted)
      ? undefined
      : templates.find((each) => each.name === wanted);
    const widget = widgetNamed(template ? 'rig' : wanted);
    if (!widget) throw new SignoffError('usage', unknownWidget(name));
    const example = template ? starterOf(template).trimEnd() : widget.example;
    printJson({
      title: `signoff:${widget.name}`,
      description: template?.use ?? widget.use,
      ...jsonSchemaOf(widget.schema),
      examples: [readBody(example).data],
      // As it goes into a document.
      'x-block': fenced(example, `signoff:${widget.name}`),
      'x-templates':
        wanted === 'rig'
          ? templates.map(({ name: id, use, file }) => ({ name: id, use, file }))
          : undefined,
    });
    return EXIT.done;
  },
};
