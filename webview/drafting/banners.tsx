import type { VNode } from 'preact';
import type { DraftingView } from '../../src/core/drafting/model';
import type { CallInput } from '../../src/core/protocol';
import { tokenWords } from '../../src/core/text/tokens';
import { Banner } from '../shell/banners';
import { call } from '../state/host';
import { attempt } from '../state/notices';
import { hasEditors } from '../transport';

const act = (action: CallInput<'actOnTask'>['action']) => (): void =>
  attempt(call('actOnTask', { action }));

type Actions = Record<string, () => void>;

const inEditor = (actions: Actions): Actions => (hasEditors() ? actions : {});

function State({ state, turn, credit, tokens = 0 }: DraftingView): VNode {
  const drafts = inEditor({ 'Show drafts': act('show-drafts') });
  switch (state) {
    case 'drafting':
      return (
        <Banner tone="info" actions={drafts}>
          The agents are working on turn {turn}. The plan will change when they are done.
        </Banner>
      );
    case 'unfinished':
      return (
        <Banner tone="warning" actions={{ ...inEditor({ Continue: act('continue') }), ...drafts }}>
          Turn {turn} did not finish. Your feedback and its finished drafts are kept.
        </Banner>
      );
    case 'in-review':
      return (
        <Banner tone="info" actions={drafts}>
          Turn {turn}, by {credit}
        </Banner>
      );
    case 'approved': {
      const copy = `Copy (about ${tokenWords(tokens)})`;
      return (
        <Banner
          tone="done"
          actions={{
            ...inEditor({ 'Hand to an agent': act('hand-off') }),
            [copy]: act('copy'),
            ...drafts,
          }}
        >
          The plan is approved and locked.
        </Banner>
      );
    }
  }
}

/** Where the drafting of this plan stands, and which agents failed. */
export function DraftingBanners({ drafting }: { drafting: DraftingView }): VNode {
  return (
    <>
      <State {...drafting} />
      {drafting.problems.map((text) => (
        <Banner key={text} tone="warning">
          {text}
        </Banner>
      ))}
    </>
  );
}
