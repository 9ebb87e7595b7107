import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import {
  cssValue,
  scriptValue,
  type Rig,
  type Scene,
  type Values,
} from '../../../src/core/rigs/model';
import { FrameLink, SandboxFrame } from '../../sandbox/frame';
import type { FromFrame, Mark, Theme, Tuning } from '../../sandbox/messages';
import { frameSource } from '../../sandbox/source';
import { activateCard } from '../../state/layout';

const HEIGHTS = { least: 240, ofScene: 160, ofDesktop: 720, most: 900 };

const BASE_STYLE =
  '*{box-sizing:border-box}body{margin:0;min-height:100vh;padding:16px;font:14px/1.45 system-ui,sans-serif}[data-note]{cursor:pointer}';

/** How the person is looking at a rig's previews. */
export interface Look {
  theme: Theme;
  width?: number;
  isPicking: boolean;
  /** Goes up by one for each replay. */
  replays: number;
}

function tuningOf({ controls }: Rig, values: Values): Tuning {
  const each = <Value,>(
    of: (control: Rig['controls'][number], value: string) => [string, Value][],
  ): Record<string, Value> =>
    Object.fromEntries(controls.flatMap((control) => of(control, values.get(control.id) ?? '')));
  return {
    values: each((control, value) => [[control.id, scriptValue(control, value)]]),
    texts: each(({ id }, value) => [[id, value]]),
    properties: each((control, value) => [[`--${control.id}`, cssValue(control, value)]]),
    attributes: each(({ id, type }, value) =>
      type === 'select' || type === 'toggle' ? [[`data-${id}`, value]] : [],
    ),
  };
}

function sourceOf(rig: Rig, scene: Scene | undefined, tuning: Tuning, theme: Theme): string {
  const style = [BASE_STYLE, rig.css, scene?.css ?? '']
    .join('\n')
    .replace(/<\/style/gi, '<\\/style');
  const markup = `<html lang="en"><title>Preview</title><style>${style}</style><body>${scene?.html ?? rig.html}`;
  const script =
    rig.script && `<script>${rig.script.replace(/<\/script/gi, '<\\/script')}\n</script>`;
  return frameSource(markup + script, {
    theme,
    rig: { tuning, data: rig.data, scriptLine: markup.split('\n').length },
  });
}

interface PreviewProps {
  rig: Rig;
  /** Changes when the frame must be loaded again. */
  content: string;
  scene?: Scene;
  values: Values;
  look: Look;
  /** A frame costs a process, so it waits until it could be seen. */
  isNear: boolean;
  /** What its content needs. */
  height: number;
  marks: Mark[];
  onMessage: (message: FromFrame, link: FrameLink) => void;
}

export function Preview({
  rig,
  content,
  scene,
  values,
  look,
  isNear,
  height: needed,
  marks,
  onMessage,
}: PreviewProps): VNode {
  const { theme, width, isPicking, replays } = look;
  const [link] = useState(() => new FrameLink());
  const [loads, setLoads] = useState(0);
  const tuning = tuningOf(rig, new Map([...values, ...(scene?.values ?? [])]));
  const source = useMemo(
    () => (isNear ? sourceOf(rig, scene, tuning, theme) : undefined),
    [isNear, content],
  );
  useLayoutEffect(() => link.post({ type: 'tuning', tuning }), [loads, JSON.stringify(tuning)]);
  useLayoutEffect(() => link.post({ type: 'theme', theme }), [loads, theme]);
  useLayoutEffect(() => link.post({ type: 'marks', marks }), [loads, JSON.stringify(marks)]);
  useLayoutEffect(() => link.pick(isPicking), [loads, isPicking]);
  useLayoutEffect(() => {
    if (replays > 0) link.post({ type: 'replay' });
  }, [replays]);
  useLayoutEffect(() => {
    if (isPicking && !scene) link.element?.focus();
  }, [isPicking]);

  const least =
    (width ?? 0) > HEIGHTS.ofDesktop ? HEIGHTS.ofDesktop : scene ? HEIGHTS.ofScene : HEIGHTS.least;
  const height = rig.height ?? Math.min(HEIGHTS.most, Math.max(least, needed));
  if (source === undefined) return <div class="sandbox" style={{ height: `${height}px` }} />;
  const receive = (message: FromFrame): void => {
    if (message.type === 'loaded') setLoads((count) => count + 1);
    if (message.type === 'mark-clicked' && marks.some(({ id }) => id === message.id))
      activateCard(message.id);
    onMessage(message, link);
  };
  return (
    <SandboxFrame
      link={link}
      source={source}
      title={`Preview of ${scene?.label ?? rig.title}`}
      theme={theme}
      width={width}
      height={height}
      onMessage={receive}
    />
  );
}
