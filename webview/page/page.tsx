import archive from '@vscode/codicons/src/icons/archive.svg';
import refreshSvg from '@vscode/codicons/src/icons/refresh.svg';
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { keeperOf } from '../../src/core/pages/paths';
import type { DocumentView } from '../../src/core/view';
import { cards } from '../comments/cards';
import { SandboxFrame } from '../sandbox/frame';
import type { FromFrame } from '../sandbox/messages';
import { marksOf } from '../sandbox/threads';
import { useTroubles } from '../sandbox/troubles';
import { PICK_ICON, useViewing } from '../sandbox/viewing';
import { Banner } from '../shell/banners';
import { toggleSource } from '../shell/toolbar';
import { saveAnswers } from '../state/answers';
import { call, reconnections, scripts } from '../state/host';
import { width as panelWidth } from '../state/layout';
import { attempt, showToast } from '../state/notices';
import { chosenFile, texts } from '../state/review';
import { tabKeyboard } from '../state/tabs';
import { ToolButton } from '../ui/button';
import { addIcon } from '../ui/styles';
import { Commenting } from './commenting';
import { SelectionBar } from './selection-bar';
import { PageSession } from './session';
import { pageKeyboard } from './shortcuts';
import { Side } from './side';

const KEEP_ICON = addIcon('archive', archive);
const REFRESH_ICON = addIcon('refresh', refreshSvg);

async function keep(file: string): Promise<void> {
  await saveAnswers();
  chosenFile.value = await call('keepPage', { file });
  showToast({ text: `Kept as ${chosenFile.value.split(/[\\/]/).at(-1)}.` });
}

/** Lets `signoff page eval` reach a page while it is loaded and on show. */
function useScripts({ file, link }: PageSession, isReady: boolean): (message: FromFrame) => void {
  const [running] = useState(() => new Set<string>());
  useEffect(() => {
    if (!isReady) return undefined;
    scripts.run = (id, script) => {
      running.add(id);
      link.post({ type: 'evaluate', id, script });
    };
    attempt(call('takeScripts', { file }));
    return () => attempt(call('takeScripts', {}));
  }, [isReady, reconnections.value]);
  return (message) => {
    if (message.type === 'evaluated' && running.delete(message.id))
      attempt(call('endScript', message));
  };
}

export function Page({
  document: { file, path, revision },
  isShown,
}: {
  document: DocumentView;
  isShown: boolean;
}): VNode {
  const root = useRef<HTMLDivElement>(null);
  const [session] = useState(() => new PageSession(file));
  const [commenting] = useState(() => new Commenting(session));
  const { theme, width, buttons } = useViewing();
  const [loaded, loads] = [session.loaded.value, session.loads.value];

  const refresh = (): void => {
    troubles.forget();
    commenting.cancel();
    attempt(session.load(revision, texts.peek()[revision] ?? '', theme));
  };
  const troubles = useTroubles('page', { type: 'thread', kind: 'comment', file }, refresh);
  const isStale = loaded?.revision !== revision;
  const isHeld = loaded !== undefined && session.isDirty;
  useLayoutEffect(() => {
    if (isStale && !isHeld) refresh();
  }, [revision, isHeld]);

  const marks = isShown ? marksOf(cards.value) : [];
  useLayoutEffect(
    () => session.link.post({ type: 'marks', marks }),
    [loads, JSON.stringify(marks)],
  );
  useLayoutEffect(() => {
    if (!isShown) return undefined;
    const keyboard = (tabKeyboard.value = pageKeyboard(commenting, () => root.current?.focus()));
    return () => {
      if (tabKeyboard.peek() === keyboard) tabKeyboard.value = undefined;
    };
  }, [isShown]);
  const hearResult = useScripts(session, isShown && loads > 0 && (!isStale || isHeld));

  const receive = (message: FromFrame): void => {
    session.hear(message);
    troubles.hear(message, session.link);
    hearResult(message);
    if (isShown) commenting.hear(message);
  };
  const keeper = keeperOf(path);
  const isLabelled = panelWidth.value !== 'narrow';
  return (
    <div ref={root} class="page-tab" hidden={!isShown} tabIndex={-1}>
      <div class="page-main">
        <div class="frame-tools" role="group" aria-label="Page tools">
          <ToolButton
            icon={PICK_ICON}
            label="Pick an element"
            labelled
            shortcut="f"
            pressed={commenting.isPicking.value}
            onClick={() => commenting.togglePicking()}
          />
          {keeper !== undefined && (
            <ToolButton
              icon={KEEP_ICON}
              label={`Keep as ${keeper.split(/[\\/]/).at(-1)}`}
              labelled={isLabelled}
              needsHost
              onClick={() => attempt(keep(file))}
            />
          )}
          <span class="gap" />
          {buttons}
          <ToolButton icon={REFRESH_ICON} label="Load the page again" onClick={refresh} />
          <ToolButton icon="code" label="Show source" shortcut="s" onClick={toggleSource} />
        </div>
        {isStale && isHeld && (
          <div role="status">
            <Banner tone="info" actions={{ Refresh: refresh }}>
              {path} has changed. What you typed stays in your feedback, and goes back into the
              fields that are still there.
            </Banner>
          </div>
        )}
        {troubles.banners}
        <div class="page-frame">
          {loaded && (
            <SandboxFrame
              link={session.link}
              source={loaded.source}
              title={`The page ${path}`}
              theme={theme}
              width={width}
              onMessage={receive}
            />
          )}
          <SelectionBar commenting={commenting} />
        </div>
      </div>
      {isShown && <Side session={session} commenting={commenting} />}
    </div>
  );
}
