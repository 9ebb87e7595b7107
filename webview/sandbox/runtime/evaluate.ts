import { on, send } from './channel';

type Compiled = () => Promise<unknown>;

const compileAsync = (async (): Promise<void> => {}).constructor as (source: string) => Compiled;

function compiled(source: string): Compiled | undefined {
  try {
    return compileAsync(source);
  } catch {
    return undefined;
  }
}

/** As in a console: the value of the last statement, with `await` and `return` allowed. */
function run(script: string): unknown {
  // A static block allows neither, so this tells whether the script has one at its top level.
  if (compiled(`class Test { static { ${script}\n} }`) ?? !/\b(await|return)\b/.test(script))
    return (0, eval)(script);
  return (compiled(`return (${script.replace(/;\s*$/, '')}\n)`) ?? compileAsync(script))();
}

function plain(_key: string, value: unknown): unknown {
  if (value instanceof Element) return value.outerHTML;
  if (value instanceof Map) return Object.fromEntries(value);
  if (value instanceof NodeList || value instanceof HTMLCollection || value instanceof Set)
    return [...value];
  return typeof value === 'bigint' || typeof value === 'function' ? String(value) : value;
}

export function answerScripts(): void {
  on('evaluate', ({ id, script }) => {
    Promise.resolve(script)
      .then(run)
      .then((result) => send({ type: 'evaluated', id, json: JSON.stringify(result, plain) }))
      .catch((error: unknown) => send({ type: 'evaluated', id, error: String(error) }));
  });
}
