import type { VNode } from 'preact';
import type { Entry } from '../../src/core/sessions/model';
import { countOf } from '../../src/core/text/words';
import { memo } from '../ui/hooks';
import { Icon } from '../ui/icon';
import { CHEVRON } from './icons';
import { Markdown } from './markdown';

interface EntriesProps {
  entries: Entry[];
  agent: string;
  folder: string;
  /** The id of the one that a search found. */
  found: string | undefined;
}

/** A tool's result goes under its call, where that is among these. */
export const Entries = memo(({ entries, found, ...shared }: EntriesProps) => {
  const calls = new Map<string | undefined, Entry>();
  const results = new Map<Entry, Entry>();
  const shown = entries.filter((entry) => {
    if (entry.kind === 'tool') calls.set(entry.call, entry);
    const use = entry.kind === 'result' ? calls.get(entry.call) : undefined;
    if (use) results.set(use, entry);
    return !use;
  });
  return (
    <>
      {shown.map((entry) => {
        const result = results.get(entry);
        const isFound = found !== undefined && [entry.id, result?.id].includes(found);
        return <Said key={entry.id} entry={entry} result={result} isFound={isFound} {...shared} />;
      })}
    </>
  );
});

interface SaidProps extends Pick<EntriesProps, 'agent' | 'folder'> {
  entry: Entry;
  result: Entry | undefined;
  isFound: boolean;
}

const Said = memo(({ entry, result, isFound, agent, folder }: SaidProps) => {
  const { kind, text, at, tool = 'Result', subject } = entry;
  const mark = isFound ? ' found' : '';
  if (kind === 'tool' || kind === 'result') {
    return (
      <details class={`entry work${mark}`} open={isFound || undefined}>
        <summary>
          <Icon name={CHEVRON} />
          <b>{tool}</b>
          <span class="subject">{folder ? subject?.replace(`${folder}/`, '') : subject}</span>
          {(result ?? entry).isError && <span class="failed">Failed</span>}
        </summary>
        {[entry, result].map(
          (part) =>
            part?.text && (
              <pre>
                {part.text}
                <Omitted entry={part} />
              </pre>
            ),
        )}
      </details>
    );
  }
  const speaker = kind === 'prompt' ? 'You' : kind === 'reply' && agent;
  return (
    <div
      class={`entry ${kind}${mark}`}
      title={kind === 'prompt' && at ? new Date(at).toLocaleString() : undefined}
    >
      {speaker && <span class="unseen">{speaker}: </span>}
      {kind === 'reply' ? <Markdown text={text} /> : <div class="plain">{text}</div>}
      <Omitted entry={entry} />
    </div>
  );
});

function Omitted({ entry: { omitted } }: { entry: Entry }): VNode | null {
  if (!omitted) return null;
  return <span class="omitted">The transcript has {countOf(omitted, 'more character')}.</span>;
}
