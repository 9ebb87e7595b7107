import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { withVisibleControls } from '../../src/core/requests/labels';
import type { RequestView } from '../../src/core/requests/model';
import { countOf } from '../../src/core/text/words';
import { load } from '../lazy/load';
import { Banner, HostBanners } from '../shell/banners';
import { Toasts } from '../shell/overlays';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { review } from '../state/review';
import { addStyles } from '../widgets/parts';
import formCss from '../widgets/form/form.part.css';
import { RequestCard } from './card';
import { EndedRequest } from './ended';
import css from './requests.part.css';

addStyles(formCss);
addStyles(css);

const isOpen = ({ isAwaited, end }: RequestView): boolean => isAwaited && !end;

/** What one session has asked: the open requests, oldest first, and then those that have ended. */
export function Requests(): VNode {
  const { title, requests, problems } = review.value;
  const { agent = '', items = [], allowedTools = [], earlier = 0 } = requests ?? {};
  const open = items.filter(isOpen);
  const ended = items.filter((item) => !isOpen(item)).reverse();
  useEffect(() => attempt(load('toolkit')), []);
  return (
    <>
      <header class="header">
        <div class="heading">
          <h1 class="title">{title}</h1>
          <span class="waiting" role="status">
            {open.length > 0 && `${agent} is waiting`}
          </span>
        </div>
      </header>
      <div class="banners" role="status">
        <HostBanners />
        {allowedTools.map((tool) => (
          <Banner
            key={tool}
            tone="warning"
            actions={{ 'Stop allowing': () => attempt(call('stopAllowing', { tool })) }}
          >
            {agent} may use <strong>{withVisibleControls(tool)}</strong> without asking, until this
            session ends.
          </Banner>
        ))}
        {problems.map((text) => (
          <Banner key={text} tone="warning">
            {text}
          </Banner>
        ))}
      </div>
      <main class="body">
        <div class="requests">
          <div class="document">
            {open.map((request, position) => (
              <RequestCard key={request.id} {...{ request, agent, position }} />
            ))}
            {open.length === 0 && (
              <p class="muted">Nothing is waiting. What {agent} asks next will appear here.</p>
            )}
            {ended.length > 0 && (
              <section aria-labelledby="earlier" class="ended-requests">
                <h2 id="earlier">Earlier</h2>
                {ended.map((request) => (
                  <EndedRequest key={request.id} {...{ request, agent }} />
                ))}
                {earlier > 0 && <p class="muted">And {countOf(earlier, 'older one')}.</p>}
              </section>
            )}
          </div>
        </div>
        <Toasts />
      </main>
    </>
  );
}
