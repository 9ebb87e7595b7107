import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { PageElement } from '../../../src/core/model';
import {
  ENTRY,
  sharedValues,
  variantValues,
  type Rig,
  type Scene,
} from '../../../src/core/rigs/model';
import { cards, elementOf } from '../../comments/cards';
import { model } from '../../document/model';
import { anchored, marksOf, sourceOf } from '../../sandbox/threads';
import { useTroubles } from '../../sandbox/troubles';
import { openDraft } from '../../state/drafts';
import { useIsNear } from '../../ui/hooks';
import { Prose, TextField, type ViewProps } from '../parts';
import { Preview, type Look } from './preview';

interface StageProps extends ViewProps<Rig> {
  /** The previews show what the agent gave. */
  isComparing: boolean;
  look: Look;
  onPicked: () => void;
  onReport: (text: string) => void;
}

/** A rig's previews: its one, or one for each variant or screen. */
export function Stage({
  spec: rig,
  answer,
  set,
  target,
  span,
  isComparing,
  look,
  onPicked,
  onReport,
}: StageProps): VNode {
  const stage = useRef<HTMLDivElement>(null);
  const isNear = useIsNear(stage);
  const [reloads, setReloads] = useState(0);
  /** By scene: the height that its content needs. They all get the greatest. */
  const [heights, setHeights] = useState<Record<string, number>>({});
  const { file, revision = '' } = target;
  const { lines } = model.value;
  // The fence's first line says little, and does not change with each default.
  const opening = lines.spanOf(lines.lineAt(span.start));
  const about = {
    type: 'thread',
    kind: 'comment',
    file,
    anchor: { revision, ...opening },
  } as const;
  const troubles = useTroubles(
    'preview',
    about,
    () => (troubles.forget(), setReloads(reloads + 1)),
  );
  const content = useMemo(
    () => JSON.stringify([rig.html, rig.css, rig.script, rig.data, rig.variants, rig.screens]),
    [rig],
  );
  useLayoutEffect(troubles.forget, [content]);
  useLayoutEffect(() => setHeights({}), [content, look.width]);

  const comment = (picked: PageElement, scene?: Scene): void => {
    onPicked();
    const { anchor, placed } = anchored(
      sourceOf(picked, lines.text, span) ?? opening,
      revision,
      lines,
    );
    openDraft({ ...about, anchor, element: { ...picked, scene: scene?.label } }, { placed });
  };
  const own = cards.value.filter(
    ({ place }) => place && place.start >= span.start && place.end <= span.end,
  );
  const tuned = isComparing ? new Map<string, never>() : answer;
  const values = sharedValues(rig, tuned);
  const preview = (scene?: Scene): VNode => (
    <Preview
      key={reloads}
      rig={rig}
      content={content}
      scene={scene && { ...scene, values: variantValues(rig, scene, tuned) }}
      values={values}
      look={look}
      isNear={isNear}
      height={Math.max(0, ...Object.values(heights))}
      marks={marksOf(own.filter((card) => elementOf(card)?.scene === scene?.label))}
      onMessage={(message, link) => {
        troubles.hear(message, link);
        if (message.type === 'height')
          setHeights((known) =>
            (known[scene?.id ?? ''] ?? 0) >= message.height
              ? known
              : { ...known, [scene?.id ?? '']: message.height },
          );
        else if (message.type === 'report' && !scene) onReport(message.text);
        else if (message.type === 'picked' && link.isInUse) comment(message.element, scene);
        else if (message.type === 'key' && look.isPicking) onPicked();
      }}
    />
  );

  const vote = answer.get(ENTRY.vote);
  const isStrip = rig.screens.length > 0;
  const scenes = isStrip ? rig.screens : rig.variants;
  return (
    <div ref={stage} class="rig-stage">
      {scenes.length === 0 ? (
        preview()
      ) : (
        <div
          class={`rig-scenes ${isStrip ? 'strip' : rig.layout}`}
          role="group"
          aria-label={isStrip ? 'Screens' : 'Variants'}
          tabIndex={0}
        >
          {scenes.map((scene, index) => {
            const isChosen = !isStrip && vote?.choice === scene.id;
            return (
              <div key={scene.id} class={isChosen ? 'rig-scene chosen' : 'rig-scene'}>
                {preview(scene)}
                <div class="rig-caption">
                  <strong>
                    {isStrip && `${index + 1}. `}
                    {scene.label}
                  </strong>
                  {!isStrip && (
                    <button
                      type="button"
                      class="choice tone-green"
                      aria-label={`Choose ${scene.label}`}
                      aria-pressed={isChosen}
                      onClick={() => set(ENTRY.vote, { choice: isChosen ? undefined : scene.id })}
                    >
                      {isChosen ? 'Chosen' : 'Choose'}
                    </button>
                  )}
                  <Prose text={scene.description} />
                </div>
              </div>
            );
          })}
        </div>
      )}
      {rig.variants.length > 0 && (
        <TextField
          label="The reason for your choice"
          placeholder="Why? Or what would you take from each?"
          value={vote?.note ?? ''}
          isNote
          onChange={(note) => set(ENTRY.vote, { note })}
        />
      )}
      {troubles.banners}
    </div>
  );
}
