import { SignoffError } from '../core/errors';
import { fenced } from '../core/packet';
import { readBody } from '../core/widgets/body';
import { jsonSchemaOf } from '../core/widgets/json-schema';
import { unknownWidget } from '../core/widgets/read';
import { widgetNamed, WIDGETS } from '../core/widgets/registry';
import type { Store } from '../store/store';
import { workspaceRoot } from './open';
import { listTemplates, starterOf } from './rigs/templates';

export function listWidgets(): { name: string; use: string; takesInput: boolean }[] {
  return WIDGETS.map((widget) => ({
    name: widget.name,
    use: widget.use,
    takesInput: 'feedback' in widget,
  }));
}

/** The JSON Schema of a widget or a rig's template, with an example. */
export function widgetSchema(store: Store, cwd: string, name: string): object {
  const wanted = name.toLowerCase().replace(/^(signoff|htmd):/, '');
  const templates = listTemplates(store.home, workspaceRoot(store, cwd));
  const template = widgetNamed(wanted) ? undefined : templates.find((each) => each.name === wanted);
  const widget = widgetNamed(template ? 'rig' : wanted);
  if (!widget) throw new SignoffError('usage', unknownWidget(name));
  const example = template ? starterOf(template).trimEnd() : widget.example;
  return {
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
  };
}
