import type { VNode } from 'preact';

export interface Tab {
  label: string;
  title?: string;
  count?: number | string;
  selected: boolean;
  select: () => void;
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): VNode {
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (step === undefined) return;
    event.stopPropagation();
    const next = (tabs.findIndex(({ selected }) => selected) + step + tabs.length) % tabs.length;
    tabs[next]?.select();
    (event.currentTarget as HTMLElement).querySelectorAll('button')[next]?.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map((tab) => (
        <button
          key={tab.title ?? tab.label}
          type="button"
          role="tab"
          title={tab.title}
          aria-selected={tab.selected}
          tabIndex={tab.selected ? 0 : -1}
          onClick={tab.select}
        >
          <span class="tab-label">{tab.label}</span>
          {tab.count ? <span class="count">{tab.count}</span> : null}
        </button>
      ))}
    </div>
  );
}
