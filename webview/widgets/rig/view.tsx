import eye from '@vscode/codicons/src/icons/eye.svg';
import play from '@vscode/codicons/src/icons/play.svg';
import save from '@vscode/codicons/src/icons/save.svg';
import screenFull from '@vscode/codicons/src/icons/screen-full.svg';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { isRigPath } from '../../../src/core/pages/paths';
import { unwritten } from '../../../src/core/rigs/changes';
import {
  chosenVariant,
  ENTRY,
  startValues,
  valuesOf,
  type Rig,
  type Values,
} from '../../../src/core/rigs/model';
import { documentChanged } from '../../document/dom';
import { PICK_ICON, useViewing } from '../../sandbox/viewing';
import { saveAnswers } from '../../state/answers';
import { call } from '../../state/host';
import { attempt, showToast } from '../../state/notices';
import { addIcon, addStyles, Icon, Prose, ToolButton, type ViewProps } from '../parts';
import { Controls } from './controls';
import css from './rig.part.css';
import { Stage } from './stage';
import { useTuning } from './use-tuning';

addStyles(css);
const ICONS = {
  compare: addIcon('eye', eye),
  replay: addIcon('play', play),
  write: addIcon('save', save),
  widen: addIcon('screen-full', screenFull),
};

const isSame = (a: Values, b: Values): boolean =>
  [...a].every(([id, value]) => b.get(id) === value);

function HoldButton({
  isHeld,
  onHold,
}: {
  isHeld: boolean;
  onHold: (isHeld: boolean) => void;
}): VNode {
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === ' ' || event.key === 'Enter') onHold(event.type === 'keydown');
  };
  return (
    <button
      type="button"
      class="tool rig-hold"
      title="Hold to see the original"
      aria-label="Hold to compare with the original"
      aria-pressed={isHeld}
      onPointerDown={({ currentTarget, pointerId }) => {
        currentTarget.setPointerCapture(pointerId);
        onHold(true);
      }}
      onLostPointerCapture={() => onHold(false)}
      onContextMenu={(event) => event.preventDefault()}
      onKeyDown={onKey}
      onKeyUp={onKey}
      onBlur={() => onHold(false)}
    >
      <Icon name={ICONS.compare} />
      <span>Original</span>
    </button>
  );
}

function WriteButton({ spec, answer, target: { file = '', key } }: ViewProps<Rig>): VNode | null {
  const declarations = unwritten(spec, answer);
  const files = [...new Set(declarations.map((each) => each.file))].join(', ');
  const write = async (): Promise<void> => {
    await saveAnswers();
    showToast({ text: await call('writeRig', { file, key }) });
  };
  return files ? (
    <ToolButton
      icon={ICONS.write}
      label={`Write to ${files}`}
      labelled
      needsEditor
      onClick={() => attempt(write())}
    />
  ) : null;
}

export function View(props: ViewProps<Rig>): VNode {
  const { spec: rig, answer, target } = props;
  const chosen = chosenVariant(rig, answer);
  const [values, defaults] = [valuesOf(rig, answer), startValues(rig, chosen)];
  const controls = useMemo(
    () => rig.controls.map((control) => ({ ...control, default: defaults.get(control.id) ?? '' })),
    [rig, chosen],
  );
  const [isComparing, setComparing] = useState(false);
  const [isPicking, setPicking] = useState(false);
  const [isWide, setWide] = useState(isRigPath(target.file ?? ''));
  const [replays, setReplays] = useState(0);
  const replay = (): void => setReplays((count) => count + 1);
  const tuning = useTuning(props, rig.replay ? replay : undefined);
  const { theme, width, buttons } = useViewing();
  useLayoutEffect(documentChanged, [isWide]);

  const hasPreview =
    Boolean(rig.html || rig.script) || rig.variants.length + rig.screens.length > 0;
  const hasControls = rig.controls.length > 0;
  const isChanged = !isSame(values, defaults);
  const canReplay =
    rig.replay ?? /@keyframes|data-played|signoff:replay/.test(rig.html + rig.css + rig.script);
  const report = isChanged ? answer.get(ENTRY.report)?.text : undefined;
  const onKeyDown = (event: KeyboardEvent): void => {
    const isText = (event.target as Element).matches('textarea, [type=text], [type=number]');
    if (event.key === 'Escape') setPicking(false);
    if (event.key !== 'z' || !(event.ctrlKey || event.metaKey) || isText) return;
    event.preventDefault();
    event.stopPropagation();
    tuning.undo();
  };
  const classes = [
    'rig',
    isWide && 'is-wide',
    hasPreview && hasControls && 'has-both',
    rig.variants.length + rig.screens.length > 0 && 'has-scenes',
  ];
  return (
    <div class={classes.filter(Boolean).join(' ')} onKeyDown={onKeyDown}>
      <Prose text={rig.intro} />
      {rig.presets.length > 0 && (
        <div class="choice-row rig-presets" role="group" aria-label="Presets">
          {rig.presets.map((preset) => {
            const whole = new Map([...defaults, ...preset.values]);
            return (
              <button
                key={preset.name}
                type="button"
                class="choice tone-blue"
                aria-pressed={isSame(whole, values)}
                onClick={() => tuning.setAll(whole)}
              >
                {preset.name}
              </button>
            );
          })}
        </div>
      )}
      {hasPreview && (
        <div class="rig-preview">
          <div class="frame-tools" role="group" aria-label="Preview tools">
            {hasControls && <HoldButton isHeld={isComparing} onHold={setComparing} />}
            {canReplay && (
              <ToolButton icon={ICONS.replay} label="Replay" labelled onClick={replay} />
            )}
            <span class="gap" />
            <ToolButton
              icon={PICK_ICON}
              label="Comment on a part of the preview"
              pressed={isPicking}
              onClick={() => setPicking(!isPicking)}
            />
            {buttons}
            <ToolButton
              icon={ICONS.widen}
              label="Use the panel's whole width"
              pressed={isWide}
              onClick={() => setWide(!isWide)}
            />
          </div>
          <Stage
            {...props}
            isComparing={isComparing}
            look={{ theme, width, isPicking, replays }}
            onPicked={() => setPicking(false)}
            onReport={(text) => isComparing || tuning.report(text)}
          />
        </div>
      )}
      {hasControls && <Controls controls={controls} values={values} onChange={tuning.set} />}
      {hasControls && (
        <div class="rig-footer">
          <div class="frame-tools">
            <button
              type="button"
              class="tool"
              disabled={!tuning.canUndo}
              title="Undo the last change"
              onClick={tuning.undo}
            >
              <Icon name="reply" />
              <span>Undo</span>
            </button>
            <button
              type="button"
              class="tool"
              disabled={!isChanged}
              onClick={() => tuning.setAll(defaults)}
            >
              <Icon name="discard" />
              <span>Reset all</span>
            </button>
            <span class="gap" />
            <WriteButton {...props} />
          </div>
          {report && <p class="muted">Goes with your changes: {report}</p>}
        </div>
      )}
    </div>
  );
}
